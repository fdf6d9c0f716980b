//! A check, worked out line by line.

use serde::Serialize;
use steel_checks::{Dimension, Step};

use crate::structure::Structure;

/// One line of a worked check.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct WorkedStep {
    /// The quantity, with the formula that gives it.
    pub formula: &'static str,
    /// Its value.
    pub value: f64,
    /// Its unit; empty for a ratio.
    pub unit: String,
}

impl WorkedStep {
    pub(crate) fn new(formula: &'static str, value: f64, unit: &str) -> Self {
        Self { formula, value, unit: unit.into() }
    }

    pub(crate) fn ratio(formula: &'static str, value: f64) -> Self {
        Self::new(formula, value, "")
    }

    /// The area of a member, and then the steps of a check on it.
    pub(crate) fn of_check(area: f64, steps: &[Step], structure: &Structure) -> Vec<Self> {
        let steps = steps.iter().map(|step| Self::of_step(step, structure));
        [Self::new("area A", area, &structure.units.area)].into_iter().chain(steps).collect()
    }

    pub(crate) fn of_step(step: &Step, structure: &Structure) -> Self {
        let Structure { units, scales, .. } = structure;
        let Step { formula, value, .. } = *step;
        match step.dimension {
            Dimension::Length => Self::new(formula, value, &units.length),
            Dimension::Stress => Self::new(formula, value, &units.stress),
            Dimension::Force => Self::new(formula, value * scales.stress, &units.force),
            Dimension::Moment => Self::new(formula, value * scales.stress, &units.moment()),
            _ => Self::ratio(formula, value),
        }
    }
}
