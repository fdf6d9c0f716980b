//! Moves a rejected trial back onto the active limits, if that is all that it lacks.
//!
//! Along a sharply curved limit the penalty rejects all but the shortest steps. Each move back takes one evaluation,
//! which is far less than the derivatives of the many short steps that it saves.

use ga_core::Sample;
use serde::{Deserialize, Serialize};

use super::line_search::Purpose;
use super::{Derivatives, Sqp};
use crate::interval::Interval;
use crate::vector::{add_scaled, dot, norm, scale};

const MOST_MOVES: usize = 6;
/// The Lagrangian must have fallen by this share of what was predicted.
const SUFFICIENT_DECREASE: f64 = 0.05;

/// Broyden's second method on the errors of the linearised limits.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Projection {
    /// The errors at the last trial, and the change of them that was then aimed at.
    last: Option<[Vec<f64>; 2]>,
    /// The estimate of the inverse Jacobian is the identity plus the outer product of each pair.
    updates: Vec<[Vec<f64>; 2]>,
}

impl Projection {
    fn times(&self, errors: &[f64]) -> Vec<f64> {
        let mut product = errors.to_vec();
        for [column, row] in &self.updates {
            add_scaled(&mut product, dot(row, errors), column);
        }
        product
    }

    /// The change to aim at next, unless the moves have stopped helping.
    fn aim(&mut self, errors: Vec<f64>) -> Option<Vec<f64>> {
        if let Some([last_errors, mut aimed]) = self.last.take() {
            if self.updates.len() + 1 >= MOST_MOVES || norm(&errors) >= norm(&last_errors) {
                return None;
            }
            let mut change = errors.clone();
            add_scaled(&mut change, -1.0, &last_errors);
            add_scaled(&mut aimed, -1.0, &self.times(&change));
            let squared_length = dot(&change, &change);
            scale(&mut change, 1.0 / squared_length);
            self.updates.push([aimed, change]);
        }
        let mut aim = self.times(&errors);
        scale(&mut aim, -1.0);
        self.last = Some([errors, aim.clone()]);
        Some(aim)
    }
}

impl Sqp {
    /// Whether it has corrected the step, for another trial.
    pub(super) fn project(&mut self, trial: &Sample) -> bool {
        let mut projection = self.line_search.projection.take().unwrap_or_default();
        let Some(corrected) = self.projected_step(&mut projection, trial) else { return false };
        self.line_search.corrected_step = Some(corrected);
        self.line_search.projection = Some(projection);
        true
    }

    fn projected_step(&self, projection: &mut Projection, trial: &Sample) -> Option<Vec<f64>> {
        let (search, linear) = (&self.line_search, &self.linear);
        let Purpose::Optimality { multipliers } = &search.purpose else { return None };
        if self.refinement.derivatives == Derivatives::Structural || !trial.is_finite() {
            return None;
        }
        // In steps along each normal, and 0 for a limit that is not active.
        let mut errors = vec![0.0; multipliers.len()];
        for (row, constraint) in linear.constraints.iter().enumerate().filter(|(row, _)| multipliers[*row] != 0.0) {
            let change = (constraint.value_in(trial.evaluation())? - constraint.value) / constraint.gradient_norm;
            errors[row] = change - search.share * dot(linear.normal(row), &search.step);
        }
        // The multipliers say what the objective and the penalty would be without those errors.
        let objective_change = trial.objective() - self.centre.objective() + dot(multipliers, &errors);
        let penalty_change = search.share * (self.centre.objective() - search.merit);
        let sufficient = SUFFICIENT_DECREASE * search.share * search.slope;
        let is_promising = objective_change + penalty_change < search.rise_to_beat().min(sufficient);
        let length = norm(&errors);
        if !(is_promising && length > 0.0 && length < search.share * norm(&search.step)) {
            return None;
        }

        let aim = projection.aim(errors)?;
        let of_limits =
            linear.constraints.iter().zip(multipliers).zip(aim).map(
                |((constraint, &multiplier), aim)| match constraint.value_in(trial.evaluation()) {
                    Some(value) if multiplier == 0.0 => constraint.range_from(value, self.margin).widened_to(0.0),
                    _ => Interval { lower: aim, upper: aim },
                },
            );
        let mut corrected = search.trial_step().to_vec();
        add_scaled(&mut corrected, 1.0 / search.share, &self.shortest_step(of_limits, trial.genes())?);
        Some(corrected)
    }
}
