//! The ℓ₁ exact penalty function, with a weight for each constraint by Powell's rule.

use std::collections::BTreeMap;

use ga_core::{Evaluation, Space, Subject};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::local::linearization::Constraint;
use crate::problem::excess_of;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct ExactPenalty {
    weights: BTreeMap<Subject, f64>,
}

impl ExactPenalty {
    /// A weight rises at once to what the `multipliers` of the unit normals need, and falls only halfway to it.
    pub fn update(&mut self, constraints: &[Constraint], multipliers: &[f64]) {
        let mut needed = BTreeMap::new();
        for (constraint, &multiplier) in constraints.iter().zip(multipliers) {
            if multiplier != 0.0 {
                let of_all_pieces = needed.entry(constraint.id.subject).or_insert(0.0);
                *of_all_pieces += tuning::PENALTY_SAFETY * multiplier.abs() / constraint.gradient_norm;
            }
        }
        for weight in self.weights.values_mut() {
            *weight *= 0.5;
        }
        for (subject, needed) in needed {
            let weight = self.weights.entry(subject).or_insert(0.0);
            *weight = (*weight + 0.5 * needed).max(needed);
        }
    }

    pub fn weight(&self, subject: Subject) -> f64 {
        if subject == Subject::Objective { 1.0 } else { self.weights.get(&subject).copied().unwrap_or(0.0) }
    }

    /// The objective plus the weighted violations.
    pub fn merit(&self, space: &Space, evaluation: &Evaluation) -> f64 {
        let penalties =
            self.weights.iter().map(|(&subject, weight)| weight * excess_of(space, evaluation, subject).max(0.0));
        evaluation.objective + penalties.sum::<f64>()
    }
}
