//! Recognises the constraints that only pass or fail: they are violated by the same amount everywhere.

use ga_core::{Sample, Space, Subject};
use serde::{Deserialize, Serialize};

use super::evaluation::constraints_of;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
enum Violations {
    #[default]
    None,
    Once(f64),
    Alike(f64),
    Graded,
}

/// What has been seen of each constraint.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct PassFail(Vec<Violations>);

impl PassFail {
    pub fn observe(&mut self, space: &Space, samples: &[Sample]) {
        self.0.resize(space.inequalities() + space.equalities(), Violations::None);
        for violation in samples.iter().flat_map(Sample::violations) {
            let seen = &mut self.0[violation.constraint];
            *seen = match *seen {
                Violations::None => Violations::Once(violation.amount),
                Violations::Once(amount) | Violations::Alike(amount) if amount == violation.amount => {
                    Violations::Alike(amount)
                }
                _ => Violations::Graded,
            };
        }
    }

    /// Whether a constraint only passes or fails. It is counted as in a sample's violations.
    pub fn includes(&self, constraint: usize) -> bool {
        matches!(self.0.get(constraint), Some(Violations::Alike(_)))
    }

    pub fn subjects(&self, space: &Space) -> Vec<Subject> {
        let included = constraints_of(space).enumerate().filter(|(index, _)| self.includes(*index));
        included.map(|(_, subject)| subject).collect()
    }
}
