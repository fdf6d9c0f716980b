//! What the searches read from an evaluated point.

use ga_core::{Evaluation, Sample, Space, Subject};
use serde::{Deserialize, Serialize};

/// How good a point is. Less is better, and the violation counts first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Score {
    /// The sum of its violations.
    pub violation: f64,
    /// Its objective.
    pub objective: f64,
}

impl Score {
    /// The score of a sample.
    pub fn of(sample: &Sample) -> Self {
        Self { violation: sample.total_violation(), objective: sample.objective() }
    }

    pub(crate) fn order(self, other: Self) -> std::cmp::Ordering {
        self.violation.total_cmp(&other.violation).then(self.objective.total_cmp(&other.objective))
    }

    /// Whether nothing is violated.
    pub fn is_feasible(self) -> bool {
        self.violation == 0.0
    }
}

pub(crate) fn value_of(evaluation: &Evaluation, subject: Subject) -> f64 {
    match subject {
        Subject::Inequality(index) => evaluation.inequalities[index],
        Subject::Equality(index) => evaluation.equalities[index],
        Subject::Objective => evaluation.objective,
    }
}

/// How far a constraint is beyond its tolerance.
pub(crate) fn excess_of(space: &Space, evaluation: &Evaluation, constraint: Subject) -> f64 {
    let value = value_of(evaluation, constraint);
    let size = if matches!(constraint, Subject::Equality(_)) { value.abs() } else { value };
    size - space.tolerance(constraint)
}

/// All constraints, in the order that violations count them.
pub(crate) fn constraints_of(space: &Space) -> impl Iterator<Item = Subject> + use<> {
    (0..space.inequalities()).map(Subject::Inequality).chain((0..space.equalities()).map(Subject::Equality))
}

/// Replaces `best` with the best of `samples`, if that beats it.
pub fn keep_best(best: &mut Option<Sample>, samples: &[Sample]) {
    for sample in samples {
        if best.as_ref().is_none_or(|best| sample.beats(best)) {
            *best = Some(sample.clone());
        }
    }
}
