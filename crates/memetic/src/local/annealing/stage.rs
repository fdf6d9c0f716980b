//! How hot an annealing is and how strict about the limits, from its start to its end.
//!
//! It begins so soft that sizes dither about the continuous optimum, and ends so strict that no violation pays.

use super::tuning::Tuning;

/// The conditions of one round.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    pub temperature: f32,
    pub stiffness: f32,
    pub hinge: f32,
    /// Whether the schedule is over, and only feasibility is still sought.
    pub is_quench: bool,
}

impl Stage {
    /// The schedule runs from 0 to 1. The penalties go on growing beyond.
    pub fn at(progress: f64) -> Self {
        let is_quench = progress >= 1.0;
        Self {
            temperature: if is_quench { 0.0 } else { Tuning::TEMPERATURE.at(progress) as f32 },
            stiffness: Tuning::STIFFNESS.at(progress) as f32,
            hinge: Tuning::HINGE.at(progress) as f32,
            is_quench,
        }
    }
}
