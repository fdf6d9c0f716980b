//! Ranks a population by an augmented Lagrangian whose coefficients adapt, after Dufossé and Hansen (2021). The
//! weighted mean of the parents' values stands in for the values at the mean, which saves evaluating that.

use ga_core::{Sample, Space, Subject};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::normal_or_one;
use crate::problem::{PassFail, Score, constraints_of, value_of};

/// One constraint. An equality is aimed at its middle.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Term {
    /// Its place in a sample's violations.
    constraint: usize,
    subject: Subject,
    tolerance: f64,
    multiplier: f64,
    penalty: f64,
    /// Its mean among the last parents.
    last: f64,
}

impl Term {
    fn value(&self, sample: &Sample) -> f64 {
        let value = value_of(sample.evaluation(), self.subject);
        if self.is_equality() { value } else { value - self.tolerance }
    }

    fn is_equality(&self) -> bool {
        matches!(self.subject, Subject::Equality(_))
    }

    fn is_active(&self, value: f64) -> bool {
        self.is_equality() || self.multiplier + self.penalty * value > 0.0
    }

    fn cost(&self, value: f64) -> f64 {
        let value = if self.is_active(value) { value } else { -self.multiplier / self.penalty };
        value * (self.multiplier + 0.5 * self.penalty * value)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Lagrangian {
    terms: Vec<Term>,
    /// The mean among the last parents.
    last_objective: Option<f64>,
}

impl Lagrangian {
    /// Takes its first penalties from the spread of a population.
    pub fn new(space: &Space, samples: &[Sample]) -> Self {
        let spread = |subject| {
            let finite = samples.iter().filter(|sample| sample.is_finite());
            let mut values: Vec<f64> = finite.map(|sample| value_of(sample.evaluation(), subject)).collect();
            values.sort_by(f64::total_cmp);
            let quartile = values.len() / 4;
            normal_or_one(values.last().map_or(0.0, |_| values[values.len() - 1 - quartile] - values[quartile]))
        };
        let of_objective = spread(Subject::Objective);
        let term = |(constraint, subject)| {
            let penalty = normal_or_one(tuning::FIRST_PENALTY * of_objective / spread(subject).powi(2));
            Term { constraint, subject, tolerance: space.tolerance(subject), multiplier: 0.0, penalty, last: 0.0 }
        };
        Self { terms: constraints_of(space).enumerate().map(term).collect(), last_objective: None }
    }

    /// Its violation is the number of tests that it fails, since those give no hint of how far it is from passing.
    pub fn score(&self, sample: &Sample, pass_fail: &PassFail) -> Score {
        if !sample.is_finite() {
            return Score { violation: f64::INFINITY, objective: f64::INFINITY };
        }
        let failed = sample.violations().iter().filter(|violation| pass_fail.includes(violation.constraint));
        let graded = self.terms.iter().filter(|term| !pass_fail.includes(term.constraint));
        let cost: f64 = graded.map(|term| term.cost(term.value(sample))).sum();
        Score { violation: failed.count() as f64, objective: (sample.objective() + cost).min(f64::MAX) }
    }

    /// `parents` have their weights with them.
    pub fn update(&mut self, parents: &[(&Sample, f64)], pass_fail: &PassFail, variables: usize) {
        let parents: Vec<_> = parents.iter().filter(|(parent, _)| parent.is_finite()).collect();
        if self.terms.is_empty() || parents.is_empty() {
            return;
        }
        let total: f64 = parents.iter().map(|(_, weight)| weight).sum();
        let mean = |value: &dyn Fn(&Sample) -> f64| {
            parents.iter().map(|(parent, weight)| weight / total * value(parent)).sum::<f64>()
        };
        let objective = mean(&Sample::objective);
        let graded = self.terms.iter_mut().filter(|term| !pass_fail.includes(term.constraint));
        let mut graded: Vec<(f64, &mut Term)> = graded.map(|term| (mean(&|parent| term.value(parent)), term)).collect();

        if let Some(last_objective) = self.last_objective {
            let of_terms: f64 = graded.iter().map(|(value, term)| term.cost(*value) - term.cost(term.last)).sum();
            let change = (objective - last_objective + of_terms).abs();
            let factor = libm::exp2(1.0 / (variables as f64).sqrt());
            for (value, term) in &mut graded {
                let is_active = term.is_active(*value);
                let multiplier = term.multiplier + term.penalty * *value / tuning::DAMPING;
                term.multiplier = if term.is_equality() { multiplier } else { multiplier.max(0.0) };
                if is_active {
                    let is_weak = term.penalty * *value * *value < tuning::TERM_PER_CHANGE * change / variables as f64
                        || tuning::DISTANCE_PER_CHANGE * (*value - term.last).abs() < term.last.abs();
                    term.penalty *= if is_weak { factor.sqrt().sqrt() } else { 1.0 / factor };
                }
            }
        }
        self.last_objective = Some(objective);
        graded.into_iter().for_each(|(value, term)| term.last = value);
    }
}
