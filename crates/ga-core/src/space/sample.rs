use serde::{Deserialize, Serialize};

use super::definition::Space;
use super::evaluation::Evaluation;

/// One constraint that a point does not meet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Violation {
    /// The constraint, counting the inequalities first and then the equalities.
    pub constraint: usize,
    /// `g` or `|h|`, less its tolerance. Always positive.
    pub amount: f64,
}

/// An evaluated point, as an algorithm sees it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sample {
    pub(crate) genes: Vec<f64>,
    evaluation: Evaluation,
    violations: Vec<Violation>,
    total_violation: f64,
}

impl Sample {
    /// A sample made by hand, for instance to test a handler.
    pub fn new(space: &Space, genes: Vec<f64>, evaluation: &Evaluation) -> Self {
        let mut sample = Self { genes, ..Self::default() };
        sample.record(space, evaluation);
        sample
    }

    /// Takes on an evaluation and finds its violations, in the memory at hand.
    #[inline]
    pub(crate) fn record(&mut self, space: &Space, evaluation: &Evaluation) {
        self.evaluation.copy_from(evaluation);
        self.violations.clear();
        if !evaluation.is_finite() {
            self.total_violation = f64::INFINITY;
            return;
        }
        let mut total = 0.0;
        space.for_each_violation(&evaluation.inequalities, &evaluation.equalities, |constraint, amount| {
            self.violations.push(Violation { constraint, amount });
            total += amount;
        });
        // An infinite total would mark the sample as not finite.
        self.total_violation = total.min(f64::MAX);
    }

    /// The genes; [`Variable::decode`](crate::Variable::decode) gives the values.
    #[inline]
    pub fn genes(&self) -> &[f64] {
        &self.genes
    }

    /// The raw values.
    #[inline]
    pub fn evaluation(&self) -> &Evaluation {
        &self.evaluation
    }

    /// The raw objective.
    #[inline]
    pub fn objective(&self) -> f64 {
        self.evaluation.objective
    }

    /// The constraints not met. Empty if the sample is not finite.
    #[inline]
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The sum of the violations; infinite if the sample is not finite.
    #[inline]
    pub fn total_violation(&self) -> f64 {
        self.total_violation
    }

    /// Whether every value is finite.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.total_violation < f64::INFINITY
    }

    /// Whether every value is finite and every constraint is met.
    #[inline]
    pub fn is_feasible(&self) -> bool {
        self.total_violation == 0.0
    }

    /// Whether this is the better result: less total violation or, with the same, a lower objective.
    #[inline]
    pub fn beats(&self, other: &Self) -> bool {
        if self.total_violation == other.total_violation {
            self.is_finite() && self.objective() < other.objective()
        } else {
            self.total_violation < other.total_violation
        }
    }

    /// The order of [`beats`](Self::beats), best first.
    pub fn rank(&self, other: &Self) -> std::cmp::Ordering {
        other.beats(self).cmp(&self.beats(other))
    }

    /// Becomes a copy of `other`. Unlike the derived `clone_from`, this keeps the memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.genes.clone_from(&other.genes);
        self.evaluation.copy_from(&other.evaluation);
        self.violations.clone_from(&other.violations);
        self.total_violation = other.total_violation;
    }
}
