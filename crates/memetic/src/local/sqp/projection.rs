//! Aims a rejected trial back at the active limits.
//!
//! Along a sharply curved limit the penalty rejects all but the shortest steps. Each move back takes one evaluation,
//! which is far less than the derivatives of the many short steps that it saves.

use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::{add_scaled, dot, norm, scale};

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
    pub fn aim(&mut self, errors: Vec<f64>) -> Option<Vec<f64>> {
        if let Some([last_errors, mut aimed]) = self.last.take() {
            if self.updates.len() + 1 >= tuning::MOST_PROJECTIONS || norm(&errors) >= norm(&last_errors) {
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
