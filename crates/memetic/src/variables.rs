//! Questions that the searches ask about variables.

use ga_core::{Space, Variable};

use crate::vector::normal_or_one;

/// A variable that may be 0 has no size of its own, and is given this share of its range for one.
const SIZE_OF_RANGE: f64 = 0.25;

/// The size that a change of the variable from the value `x` is measured against.
pub(crate) fn magnitude(variable: &Variable, x: f64) -> f64 {
    let (least, greatest) = variable.bounds();
    if least > 0.0 { x } else { normal_or_one(SIZE_OF_RANGE * (greatest - least)) }
}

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

/// In ascending order, and none for a real variable.
pub(crate) fn values_of(variable: &Variable) -> Vec<f64> {
    (0..variable.choices().unwrap_or(0)).map(|position| variable.decode(position as f64)).collect()
}
