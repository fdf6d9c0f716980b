//! The rounds over real variables. Every step is taken, and the move limits shrink until the search ends.

use ga_core::{Space, Variable};
use serde::{Deserialize, Serialize};

use super::Course;
use super::model::Model;
use super::subproblem::Subproblem;
use crate::interval::Interval;
use crate::smooth::adapted_move_limit;
use crate::variables::is_discrete;

pub(super) const ROUNDS: u32 = 64;
const WIDEST_MOVE_LIMIT: Course = Course { first: 0.5, last: 2e-3 };
/// Of the penalties. It rises as the steps shrink, so that the multipliers keep up.
const STIFFNESS: Course = Course { first: 5.0, last: 1000.0 };
/// The margin, in squares of the widest move limit, since a linearisation's error grows with the square of the step.
const MARGIN: f64 = 0.2;
/// After the schedule the margin grows by this share of the worst violation, until a design is feasible.
const EXTRA_MARGIN_PER_VIOLATION: f64 = 0.7;
/// The move limits are then so many extra margins, which leaves room to get there.
const LIMIT_PER_EXTRA_MARGIN: f64 = 4.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Stepping {
    move_limits: Vec<f64>,
    last_step: Vec<f64>,
    extra_margin: f64,
}

impl Stepping {
    pub fn new(variables: usize) -> Self {
        let move_limits = vec![WIDEST_MOVE_LIMIT.first; variables];
        Self { move_limits, last_step: vec![0.0; variables], extra_margin: 0.0 }
    }

    pub fn next_design(
        &mut self,
        model: &mut Model<'_>,
        space: &Space,
        genes: &[f64],
        progress: f64,
    ) -> Option<Vec<f64>> {
        let widest = WIDEST_MOVE_LIMIT.at(progress);
        if progress >= 1.0 {
            let worst = model.limits.iter().map(|limit| limit.value).fold(0.0, f64::max);
            self.extra_margin += EXTRA_MARGIN_PER_VIOLATION * worst;
            self.move_limits.fill(widest.max(LIMIT_PER_EXTRA_MARGIN * self.extra_margin).min(WIDEST_MOVE_LIMIT.first));
        }
        let variables = space.variables().iter().zip(&model.x).zip(&self.move_limits);
        let ranges: Vec<_> =
            variables.map(|((variable, &x), &limit)| to_bounds(variable, x).limited_to(limit)).collect();
        // A variable that nothing holds back moves to its limit, and one that oscillates becomes stiffer.
        let curvatures = model.costs.iter().zip(&self.move_limits).map(|(cost, limit)| 0.5 * cost / limit.sqrt());
        let subproblem = Subproblem {
            curvatures: &curvatures.collect::<Vec<_>>(),
            ranges: &ranges,
            margin: MARGIN * widest * widest + self.extra_margin,
            stiffness: STIFFNESS.at(progress),
        };
        let step = subproblem.solve(model)?;

        for ((limit, new), old) in self.move_limits.iter_mut().zip(&step).zip(&self.last_step) {
            *limit = adapted_move_limit(*limit, new * old < 0.0, widest);
        }
        let moved = genes.iter().zip(&step).map(|(gene, &step)| gene * libm::exp(step)).collect();
        self.last_step = step;
        Some(moved)
    }
}

/// The steps that stay within a variable's bounds. One with a list stays where it is.
fn to_bounds(variable: &Variable, x: f64) -> Interval {
    if is_discrete(variable) {
        return Interval::ZERO;
    }
    let (lower, upper) = variable.bounds();
    Interval { lower: libm::log(lower / x), upper: libm::log(upper / x) }.widened_to(0.0)
}
