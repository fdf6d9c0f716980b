use serde::{Deserialize, Serialize};

use super::definition::Space;
use crate::error::Error;

/// The raw values of a problem at one point. A point with a NaN or infinite value is infeasible and ranks last.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    /// The value to minimise.
    pub objective: f64,
    /// Each `g(x)`, met when at most 0, or at most its [tolerance](Space::with_tolerance).
    pub inequalities: Vec<f64>,
    /// Each `h(x)`, met when within the space's tolerance of 0.
    pub equalities: Vec<f64>,
}

impl Evaluation {
    /// An evaluation made elsewhere, to be passed to [`Optimizer::tell`](crate::Optimizer::tell).
    pub fn new(objective: f64, inequalities: impl Into<Vec<f64>>, equalities: impl Into<Vec<f64>>) -> Self {
        Self { objective, inequalities: inequalities.into(), equalities: equalities.into() }
    }

    /// Sizes the lists for `space` and sets every value to NaN, so that one left unset cannot pass as feasible.
    #[inline]
    pub fn reset(&mut self, space: &Space) {
        self.objective = f64::NAN;
        self.inequalities.clear();
        self.inequalities.resize(space.inequalities(), f64::NAN);
        self.equalities.clear();
        self.equalities.resize(space.equalities(), f64::NAN);
    }

    /// Whether every value is finite and every constraint of `space` is met.
    pub fn is_feasible(&self, space: &Space) -> bool {
        self.max_violation(space) == 0.0
    }

    /// The largest violation: 0 at a feasible point, and infinite if any value is not finite.
    pub fn max_violation(&self, space: &Space) -> f64 {
        if !self.is_finite() {
            return f64::INFINITY;
        }
        let mut worst = 0.0;
        space.for_each_violation(&self.inequalities, &self.equalities, |_, violation| {
            if violation > worst {
                worst = violation;
            }
        });
        worst
    }

    #[inline]
    pub(crate) fn validate(&self, space: &Space) -> Result<(), Error> {
        Error::require_length("inequalities", space.inequalities(), self.inequalities.len())?;
        Error::require_length("equalities", space.equalities(), self.equalities.len())
    }

    #[inline]
    pub(crate) fn is_finite(&self) -> bool {
        // No early exit, so that the loops vectorise.
        let finite = |values: &[f64]| values.iter().fold(true, |all, value| all & (value.abs() < f64::INFINITY));
        self.objective.is_finite() & finite(&self.inequalities) & finite(&self.equalities)
    }

    /// Unlike the derived `clone_from`, this keeps the memory.
    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.objective = other.objective;
        self.inequalities.clone_from(&other.inequalities);
        self.equalities.clone_from(&other.equalities);
    }
}
