//! What the searches read from an evaluated point.

use ga_core::{Evaluation, Sample, Subject};
use serde::{Deserialize, Serialize};

/// How good a point is. Less is better, and the violation counts first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub(crate) struct Score {
    pub violation: f64,
    pub objective: f64,
}

impl Score {
    pub fn of(sample: &Sample) -> Self {
        Self { violation: sample.total_violation(), objective: sample.objective() }
    }

    pub fn is_feasible(self) -> bool {
        self.violation == 0.0
    }
}

pub(crate) fn value_of(evaluation: &Evaluation, subject: Subject) -> f64 {
    match subject {
        Subject::Inequality(index) => evaluation.inequalities[index],
        Subject::Equality(index) => evaluation.equalities[index],
        _ => evaluation.objective,
    }
}

/// Replaces `best` with the best of `samples`, if that beats it.
pub(crate) fn keep_best(best: &mut Option<Sample>, samples: &[Sample]) {
    for sample in samples {
        if best.as_ref().is_none_or(|best| sample.beats(best)) {
            *best = Some(sample.clone());
        }
    }
}
