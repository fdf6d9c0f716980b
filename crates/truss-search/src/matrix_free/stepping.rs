//! The rounds over real variables. Every step is taken, and the move limits shrink until the search ends.

use ga_core::{Space, Variable};
use memetic::local::MoveLimits;
use memetic::numerics::Interval;
use memetic::problem::is_discrete;

use super::model::Model;
use super::subproblem::Subproblem;
use super::tuning;

/// The genes after one step.
pub(super) fn next_design(
    move_limits: &mut MoveLimits,
    model: &mut Model<'_>,
    space: &Space,
    genes: &[f64],
    progress: f64,
) -> Option<Vec<f64>> {
    let widest = tuning::WIDEST_MOVE_LIMIT.at(progress.min(1.0));
    if progress >= 1.0 {
        let worst = model.limits.iter().map(|limit| limit.value).fold(0.0, f64::max);
        move_limits.aim_further_inside(tuning::EXTRA_MARGIN_PER_VIOLATION * worst, widest);
    }
    let variables = space.variables().iter().zip(&model.x).zip(&move_limits.limits);
    let ranges: Vec<_> = variables.map(|((variable, &x), &limit)| to_bounds(variable, x).limited_to(limit)).collect();
    // A variable that nothing holds back moves to its limit, and one that oscillates becomes stiffer.
    let curvatures = model.costs.iter().zip(&move_limits.limits).map(|(cost, limit)| 0.5 * cost / limit.sqrt());
    let subproblem = Subproblem {
        curvatures: &curvatures.collect::<Vec<_>>(),
        ranges: &ranges,
        margin: tuning::STEPPING_MARGIN * widest * widest + move_limits.extra_margin,
        stiffness: tuning::STEPPING_STIFFNESS.at(progress.min(1.0)),
    };
    let step = subproblem.solve(model)?;
    let moved = genes.iter().zip(&step).map(|(gene, &step)| gene * libm::exp(step)).collect();
    move_limits.adapt(step, widest);
    Some(moved)
}

/// The steps that stay within a variable's bounds. One with a list stays where it is.
fn to_bounds(variable: &Variable, x: f64) -> Interval {
    if is_discrete(variable) {
        return Interval::ZERO;
    }
    let (lower, upper) = variable.bounds();
    Interval { lower: libm::log(lower / x), upper: libm::log(upper / x) }.widened_to(0.0)
}
