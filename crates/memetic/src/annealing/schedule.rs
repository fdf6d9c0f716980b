//! How hot an annealing is and how strict about the limits, from its start to its end.
//!
//! It begins so soft that sizes dither about the continuous optimum, and ends so strict that no violation pays.

/// As a share of a variable's cost.
const TEMPERATURE: Course = Course { first: 0.06, last: 0.0005 };
/// Of the quadratic penalty, in a row's price for each unit of its sensitivity.
const STIFFNESS: Course = Course { first: 0.15, last: 100.0 };
/// Of the linear penalty on a row with a table, in its price. Only that ends a slight violation that takes a whole
/// step of the table to mend.
const HINGE: Course = Course { first: 0.15, last: 20.0 };

/// A quantity that changes geometrically.
struct Course {
    first: f64,
    last: f64,
}

impl Course {
    fn at(&self, progress: f64) -> f32 {
        (self.first * libm::pow(self.last / self.first, progress)) as f32
    }
}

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
            temperature: if is_quench { 0.0 } else { TEMPERATURE.at(progress) },
            stiffness: STIFFNESS.at(progress),
            hinge: HINGE.at(progress),
            is_quench,
        }
    }
}
