//! Settings that a recipe may leave out.

/// Calls a builder's `setter` if there is a value, and otherwise keeps the builder's own default.
pub(crate) fn set_if_given<T, V>(builder: T, value: Option<V>, setter: impl FnOnce(T, V) -> T) -> T {
    match value {
        Some(value) => setter(builder, value),
        None => builder,
    }
}
