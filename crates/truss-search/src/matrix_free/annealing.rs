//! The rounds over variables with lists. The sizes first dither about the continuous optimum, and then freeze.

use ga_core::Context;
use serde::{Deserialize, Serialize};

use super::model::Model;
use super::tuning::Tuning;
use super::walk::{Stage, Walk};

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
        let scheduled = progress.min(1.0);
        let stage = Stage {
            temperature: if is_quench { 0.0 } else { Tuning::TEMPERATURE.at(scheduled) },
            stiffness: Tuning::STIFFNESS.at(scheduled),
            stiffness_without_owner: Tuning::STIFFNESS_WITHOUT_OWNER.at(scheduled),
            hinge: if is_quench { Tuning::QUENCH_HINGE } else { Tuning::HINGE.at(scheduled) },
            inertia: Tuning::INERTIA.at(scheduled),
            multiplier_step: Tuning::MULTIPLIER_STEP.at(scheduled),
            real_move_limit: Tuning::REAL_MOVE_LIMIT.at(scheduled),
            is_quench,
            only_grows: progress >= Tuning::ONLY_GROWTH_FROM,
        };
        let mut walk = Walk::new(model, context.space, genes, stage);
        for _ in 0..Tuning::SWEEPS {
            walk.sweep(&mut self.damping, context.random)?;
            if is_quench && walk.is_feasible() {
                break;
            }
        }
        Some(walk.genes())
    }
}
