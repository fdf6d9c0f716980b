//! The `with_` methods, each given as `method => field: type`. Every field is public, so a new one needs none.

/// Methods that set an optional field.
macro_rules! setters {
    ($($method:ident => $field:ident: $value:ty),+ $(,)?) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: $value) -> Self {
            self.$field = Some($field.into());
            self
        }
    )+};
}

/// Methods that set an optional list, whose items have the type.
macro_rules! list_setters {
    ($($method:ident => $field:ident: $value:ty),+ $(,)?) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: impl IntoIterator<Item = $value>) -> Self {
            self.$field = Some($field.into_iter().map(Into::into).collect());
            self
        }
    )+};
}

/// Methods that add to a list, whose items have the type.
macro_rules! adders {
    ($($method:ident => $field:ident: $value:ty),+ $(,)?) => {$(
        #[doc = concat!("Adds to [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: impl IntoIterator<Item = $value>) -> Self {
            self.$field.append(&mut $field.into_iter().map(Into::into).collect());
            self
        }
    )+};
}

pub(super) use {adders, list_setters, setters};
