//! A line search with the conditions of Armijo and Goldstein, and quadratic interpolation.

use ga_core::Sample;
use serde::{Deserialize, Serialize};

use super::projection::Projection;
use super::tuning;
use crate::numerics::{confine, dot, max_norm};

/// What a step is for, and so what judges it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) enum Purpose {
    /// The merit is the exact penalty function.
    Optimality { multipliers: Vec<f64> },
    /// The merit is the squared distance to the limits.
    #[default]
    Feasibility,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Fallback {
    trial: Sample,
    rise: f64,
    share: f64,
    corrected_step: Option<Vec<f64>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct LineSearch {
    pub purpose: Purpose,
    pub step: Vec<f64>,
    /// Tried in place of the step, until that is next shortened.
    pub corrected_step: Option<Vec<f64>>,
    /// The moves so far, if the trial is being moved back onto the limits.
    pub projection: Option<Projection>,
    /// How much of the step is being tried.
    pub share: f64,
    /// The merit at the centre.
    pub merit: f64,
    /// The merit's slope along the step.
    pub slope: f64,
    /// Whether the step is so short that rounding hides its gain.
    pub is_tiny: bool,
    /// The best acceptable trial, while a longer one is tried.
    fallback: Option<Fallback>,
    /// The least share that has been rejected.
    too_long: Option<f64>,
    extensions: u32,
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
        let is_sufficient = rise < tuning::SUFFICIENT_DECREASE * self.share * self.slope.min(0.0);
        (is_sufficient && rise < self.rise_to_beat()) || (self.is_tiny && trial.is_finite())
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
        self.share < tuning::JUMP_BELOW_SHARE
            && excess > tuning::JUMP_SHARE_OF_RISE * rise.min(f64::MAX)
            && tuning::STEADY_EXCESS.contains(&(excess / self.last_excess))
    }

    pub fn has_failed(&self, shortest_step: f64) -> bool {
        self.failures > tuning::MOST_FAILURES || self.share * max_norm(&self.step) < shortest_step
    }

    /// The merit's rise at the best acceptable trial so far.
    pub fn rise_to_beat(&self) -> f64 {
        self.fallback.as_ref().map_or(f64::INFINITY, |fallback| fallback.rise)
    }

    /// Whether it goes on from an acceptable trial to a longer step, since the merit still falls nearly as at first.
    pub fn extend(&mut self, trial: &Sample, rise: f64, longest_share: f64) -> bool {
        let delivered = rise / (self.share * self.slope);
        let to_vertex = 0.5 / (1.0 - delivered).max(0.5 / tuning::LONGEST_EXTENSION);
        let halfway_to_rejected = self.too_long.map_or(f64::INFINITY, |too_long| (self.share * too_long).sqrt());
        let longer = (self.share * to_vertex).min(longest_share).min(halfway_to_rejected);
        let is_worthwhile = delivered >= tuning::STILL_STEEP && longer >= tuning::SHORTEST_EXTENSION * self.share;
        if !is_worthwhile || self.extensions >= tuning::MOST_EXTENSIONS {
            return false;
        }
        let corrected_step = self.corrected_step.take();
        self.fallback = Some(Fallback { trial: trial.clone(), rise, share: self.share, corrected_step });
        (self.share, self.projection) = (longer, None);
        self.extensions += 1;
        true
    }

    /// Goes back to the best acceptable trial, if there was one.
    pub fn fall_back(&mut self) -> Option<Sample> {
        let fallback = self.fallback.take()?;
        (self.share, self.corrected_step) = (fallback.share, fallback.corrected_step);
        Some(fallback.trial)
    }

    /// Shortens the step to the minimum of the parabola through what is known of the merit.
    pub fn backtrack(&mut self, rise: f64, excess: f64) {
        let predicted = self.share * self.slope;
        self.too_long = Some(self.share);
        self.share *= if rise.is_finite() {
            confine(0.5 * predicted / (predicted - rise), tuning::SHORTEST_BACKTRACK, tuning::LONGEST_BACKTRACK)
        } else {
            tuning::BLIND_BACKTRACK
        };
        self.corrected_step = None;
        self.projection = None;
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
