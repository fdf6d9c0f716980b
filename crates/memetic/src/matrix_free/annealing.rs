//! The rounds over variables with lists. The sizes first dither about the continuous optimum, and then freeze.
//!
//! The courses were tuned on a generated roof, a tower and a braced wall.

use ga_core::Context;
use serde::{Deserialize, Serialize};

use super::Course;
use super::model::Model;
use super::walk::{Stage, Walk};

pub(super) const ROUNDS: u32 = 32;
const SWEEPS: usize = 24;

const TEMPERATURE: Course = Course { first: 0.012, last: 0.0007 };
const STIFFNESS: Course = Course { first: 0.5, last: 0.32 };
const STIFFNESS_WITHOUT_OWNER: Course = Course { first: 0.18, last: 0.8 };
const HINGE: Course = Course { first: 0.6, last: 8.0 };
const INERTIA: Course = Course { first: 0.16, last: 2.0 };
const MULTIPLIER_STEP: Course = Course { first: 1.0, last: 2.0 };
/// A search over the real variables finishes them.
const REAL_MOVE_LIMIT: Course = Course { first: 0.65, last: 0.03 };
/// After the schedule no saving pays for a violation of a variable's own limits.
const QUENCH_HINGE: f64 = 1e6;
/// From this progress on no size may fall, so that the repairs come to an end.
const ONLY_GROWTH_FROM: f64 = 1.4;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Annealing {
    /// The logarithm of the factor that the inertia has needed to keep the sweeps from oscillating.
    damping: f64,
}

impl Annealing {
    pub fn next_design(
        &mut self,
        model: &mut Model<'_>,
        context: &mut Context<'_>,
        genes: &[f64],
        progress: f64,
    ) -> Option<Vec<f64>> {
        let is_quench = progress >= 1.0;
        let stage = Stage {
            temperature: if is_quench { 0.0 } else { TEMPERATURE.at(progress) },
            stiffness: STIFFNESS.at(progress),
            stiffness_without_owner: STIFFNESS_WITHOUT_OWNER.at(progress),
            hinge: if is_quench { QUENCH_HINGE } else { HINGE.at(progress) },
            inertia: INERTIA.at(progress),
            multiplier_step: MULTIPLIER_STEP.at(progress),
            real_move_limit: REAL_MOVE_LIMIT.at(progress),
            is_quench,
            only_grows: progress >= ONLY_GROWTH_FROM,
        };
        let mut walk = Walk::new(model, context.space, genes, stage);
        for _ in 0..SWEEPS {
            walk.sweep(&mut self.damping, context.random)?;
            if is_quench && walk.is_feasible() {
                break;
            }
        }
        Some(walk.genes())
    }
}
