//! Questions that the searches ask about variables.

use ga_core::{Space, Variable};

pub(crate) fn is_discrete(variable: &Variable) -> bool {
    variable.choices().is_some()
}

pub(crate) fn is_always_positive(variable: &Variable) -> bool {
    let (least, _) = variable.bounds();
    least > 0.0
}

/// The indices of the variables that have more than one value.
pub(crate) fn free_variables(space: &Space) -> impl Iterator<Item = usize> {
    (0..space.variables().len()).filter(|&index| {
        let (least, greatest) = space.variables()[index].bounds();
        least < greatest
    })
}
