//! Questions that the searches ask about variables.

use ga_core::{Space, Variable};

use crate::numerics::{Interval, confine, normal_or_one};

/// A variable that may be 0 has no size of its own, and is given this share of its range for one.
const SIZE_OF_RANGE: f64 = 0.25;
/// A range so many times the variable's least size tells nothing of its scale: it most likely stands for no bound.
pub(crate) const LOOSE: f64 = 1e8;
/// A variable with such loose bounds is searched this far from a point, or as far as the point is from 0.
const LEAST_REACH: f64 = 5.0;
/// Sizes beyond this count as this, so that sums of them stay finite.
const LARGEST_SIZE: f64 = 1e300;

/// The size of a value, where bounds give none. People choose units in which 1 is not absurd.
pub(crate) fn size_of(x: f64) -> f64 {
    confine(x.abs(), 1.0, LARGEST_SIZE)
}

/// Whether the variable's range is more than `ratio` times the size of its value nearest to 0.
pub(crate) fn is_wider_than(ratio: f64, variable: &Variable) -> bool {
    let (lower, upper) = variable.gene_bounds();
    upper - lower > ratio && variable.is_ordered() && {
        let (least, greatest) = variable.bounds();
        upper - lower > ratio * size_of(confine(0.0, least, greatest))
    }
}

/// The genes within `reach` of `gene`.
pub(crate) fn genes_near(variable: &Variable, gene: f64, reach: f64) -> Interval {
    let (lower, upper) = variable.gene_bounds();
    let reach = reach.min(LARGEST_SIZE);
    Interval { lower: (gene - reach).max(lower).max(f64::MIN), upper: (gene + reach).min(upper).min(f64::MAX) }
}

/// The genes that a global search covers: all, unless the bounds are loose, and then those around `gene`.
pub(crate) fn working_range(variable: &Variable, gene: f64) -> Interval {
    if is_wider_than(LOOSE, variable) {
        return genes_near(variable, gene, variable.decode(gene).abs().max(LEAST_REACH));
    }
    let (lower, upper) = variable.gene_bounds();
    Interval { lower, upper }
}

/// The size that a change of the variable from the value `x` is measured against.
pub(crate) fn magnitude(variable: &Variable, x: f64) -> f64 {
    let (least, greatest) = variable.bounds();
    if least > 0.0 {
        x
    } else if is_wider_than(LOOSE, variable) {
        size_of(x).max(LEAST_REACH)
    } else {
        normal_or_one(SIZE_OF_RANGE * (greatest - least))
    }
}

/// Whether the variable has a finite list of values.
pub fn is_discrete(variable: &Variable) -> bool {
    variable.choices().is_some()
}

/// The middle gene of a discrete value, so that each value has one. A real gene is left as it is.
pub(crate) fn snapped(variable: &Variable, gene: f64) -> f64 {
    variable.choices().map_or(gene, |count| gene.floor().min((count - 1) as f64) + 0.5)
}

/// Whether the variable is discrete, and slopes say something of its other values.
pub(crate) fn has_ordered_choices(variable: &Variable) -> bool {
    variable.is_ordered() && variable.choices().is_some_and(|count| count > 1)
}

/// Whether all its values are above 0, so that it has a logarithm and a reciprocal.
pub fn is_always_positive(variable: &Variable) -> bool {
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

/// The values of a discrete variable in ascending order, and none for a real one.
pub fn values_of(variable: &Variable) -> Vec<f64> {
    (0..variable.choices().unwrap_or(0)).map(|position| variable.decode(position as f64)).collect()
}
