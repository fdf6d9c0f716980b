use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::confine;

/// The move limits of a descent that takes every step, and so has nothing else to keep it from oscillating.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MoveLimits {
    /// How far each variable may move in the next step.
    pub limits: Vec<f64>,
    /// How much further inside the constraints to aim, since the descent would have ended infeasible.
    pub extra_margin: f64,
    first: f64,
    last_step: Vec<f64>,
}

impl MoveLimits {
    /// All at `first`, which they never exceed.
    pub fn new(variables: usize, first: f64) -> Self {
        Self { limits: vec![first; variables], extra_margin: 0.0, first, last_step: vec![0.0; variables] }
    }

    /// After a step, narrows the limit of each variable that has turned back, and widens the others up to `widest`.
    pub fn adapt(&mut self, step: Vec<f64>, widest: f64) {
        for ((limit, new), old) in self.limits.iter_mut().zip(&step).zip(&self.last_step) {
            let factor = if new * old < 0.0 { tuning::SHRINK } else { tuning::GROWTH };
            *limit = confine(*limit * factor, tuning::NARROWEST_SHARE * widest, widest);
        }
        self.last_step = step;
    }

    /// Adds to the extra margin, and sets all limits wide enough to get there, and to at least `least`.
    pub fn aim_further_inside(&mut self, further: f64, least: f64) {
        self.extra_margin += further;
        self.limits.fill(least.max(tuning::LIMIT_PER_EXTRA_MARGIN * self.extra_margin).min(self.first));
    }
}
