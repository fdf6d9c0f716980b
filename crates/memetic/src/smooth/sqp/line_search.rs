//! A backtracking line search with Armijo's condition and quadratic interpolation.

use ga_core::Sample;
use serde::{Deserialize, Serialize};

use crate::vector::{confine, dot, max_norm};

/// Armijo's constant: the share of the predicted decrease that a trial must deliver.
const SUFFICIENT_DECREASE: f64 = 0.01;
/// The safeguards of the interpolation, so that a step neither collapses nor stays nearly as long.
const SHORTEST_BACKTRACK: f64 = 0.15;
const LONGEST_BACKTRACK: f64 = 0.5;
/// After a failed evaluation, which leaves nothing to interpolate.
const BLIND_BACKTRACK: f64 = 0.3;
const MOST_FAILURES: u32 = 9;
/// A shorter step is lost in rounding.
const SHORTEST_STEP: f64 = 1e-13;

/// A jump is suspected only once the step has been cut to this share, where a smooth function is nearly linear.
const JUMP_BELOW_SHARE: f64 = 0.1;
/// The objective must also account for this share of the merit's rise, which may otherwise come from a constraint.
const JUMP_SHARE_OF_RISE: f64 = 0.5;
/// Its excess must also have stayed within this ratio of that at the trial before.
const STEADY_EXCESS: std::ops::Range<f64> = 0.9..1.1;

/// What a step is for, and so what judges it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) enum Purpose {
    /// The merit is the exact penalty function.
    Optimality { multipliers: Vec<f64> },
    /// The merit is the squared distance to the limits.
    #[default]
    Feasibility,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct LineSearch {
    pub purpose: Purpose,
    pub step: Vec<f64>,
    /// Tried once in place of the full step.
    pub corrected_step: Option<Vec<f64>>,
    /// How much of the step is being tried.
    pub share: f64,
    /// The merit at the centre.
    pub merit: f64,
    /// The merit's slope along the step.
    pub slope: f64,
    /// Whether the step is so short that rounding hides its gain.
    pub is_tiny: bool,
    /// The trials rejected so far.
    pub failures: u32,
    /// How far the objective exceeded its prediction at the last of them.
    last_excess: f64,
}

impl LineSearch {
    pub fn new(purpose: Purpose, step: Vec<f64>, merit: f64, slope: f64) -> Self {
        Self { purpose, step, share: 1.0, merit, slope, ..Self::default() }
    }

    pub fn seeks_optimality(&self) -> bool {
        matches!(self.purpose, Purpose::Optimality { .. })
    }

    /// The step of which `share` is being tried.
    pub fn trial_step(&self) -> &[f64] {
        self.corrected_step.as_ref().unwrap_or(&self.step)
    }

    /// Whether to move to `trial`, at which the merit has risen by `rise`.
    pub fn accepts(&self, trial: &Sample, rise: f64) -> bool {
        let is_sufficient = rise < SUFFICIENT_DECREASE * self.share * self.slope.min(0.0);
        is_sufficient || (self.is_tiny && trial.is_finite())
    }

    /// How far the objective at `trial` exceeds its linear prediction.
    pub fn excess(&self, centre: &Sample, gradient: &[f64], trial: &Sample) -> f64 {
        if !trial.is_finite() {
            return f64::MAX;
        }
        trial.objective() - centre.objective() - self.share * dot(gradient, &self.step)
    }

    /// A smooth function's excess shrinks with the step. One that does not marks a jump.
    pub fn has_met_jump(&self, rise: f64, excess: f64) -> bool {
        self.share < JUMP_BELOW_SHARE
            && excess > JUMP_SHARE_OF_RISE * rise.min(f64::MAX)
            && STEADY_EXCESS.contains(&(excess / self.last_excess))
    }

    pub fn has_failed(&self) -> bool {
        self.failures > MOST_FAILURES || self.share * max_norm(&self.step) < SHORTEST_STEP
    }

    /// Shortens the step to the minimum of the parabola through what is known of the merit.
    pub fn backtrack(&mut self, rise: f64, excess: f64) {
        let predicted = self.share * self.slope;
        self.share *= if rise.is_finite() {
            confine(0.5 * predicted / (predicted - rise), SHORTEST_BACKTRACK, LONGEST_BACKTRACK)
        } else {
            BLIND_BACKTRACK
        };
        self.corrected_step = None;
        self.last_excess = excess;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn downhill() -> LineSearch {
        LineSearch::new(Purpose::Feasibility, vec![1.0], 0.0, -1.0)
    }

    #[test]
    fn one_backtrack_finds_the_minimum_of_a_parabola() {
        // 2 t² − t rises by 1 over the full step, and is least at 1/4.
        let mut search = downhill();
        search.backtrack(1.0, 2.0);
        assert_eq!(search.share, 0.25);
    }

    #[test]
    fn a_jump_is_told_from_a_steep_parabola() {
        let meets_jump = |excess_at: fn(f64) -> f64| {
            let mut search = downhill();
            (0..5).any(|_| {
                let excess = excess_at(search.share);
                let rise = excess - search.share;
                let met = search.has_met_jump(rise, excess);
                search.backtrack(rise, excess);
                met
            })
        };
        assert!(meets_jump(|_| 5.0));
        assert!(!meets_jump(|share| 1e6 * share * share));
    }
}
