use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Sample};
use serde::{Deserialize, Serialize};

use crate::means::AmongViolators;

/// Coit, Smith and Tate's penalty (4.2), which is mild within a near-feasibility threshold and steep beyond it.
///
/// ```text
/// F = f + (f_feasible − f_all) Σ (vⱼ / qⱼ)²        qⱼ = qⱼ(0) / (1 + Λ t) at generation t
/// ```
///
/// `f_feasible` is the least objective of a feasible member so far or, until there is one, the largest in the
/// population. `f_all` is the least of any member so far. `qⱼ(0)` is the mean violation among the first population's
/// violators of `j`, or 1 if there are none. By default `Λ` is 0.04.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct NearFeasibilityPenalty {
    tightening: f64,
    first_thresholds: Vec<f64>,
    least_feasible: Option<f64>,
    least_of_all: Option<f64>,
    /// `(f_feasible − f_all) (1 + Λ t)²`.
    coefficient: f64,
}

impl NearFeasibilityPenalty {
    /// `tightening` is `Λ`. At 0 the thresholds stay as they start.
    pub fn new(tightening: f64) -> Self {
        Self { tightening, first_thresholds: Vec::new(), least_feasible: None, least_of_all: None, coefficient: 0.0 }
    }
}

impl Default for NearFeasibilityPenalty {
    fn default() -> Self {
        Self::new(0.04)
    }
}

impl Handler for NearFeasibilityPenalty {
    fn validate(&self) -> Result<(), Error> {
        Error::require(self.tightening >= 0.0, "the threshold's tightening", self.tightening, "0 or more")
    }

    fn start(&mut self, population: &Population) {
        *self = Self::new(self.tightening);
        let threshold = |mean: f64| if mean > 0.0 { mean } else { 1.0 };
        self.first_thresholds = AmongViolators::default().of(population).map(threshold).collect();
        self.update(population);
    }

    fn update(&mut self, population: &Population) {
        let objectives = population.finite().map(Sample::objective);
        let feasible = population.finite().filter(|member| member.is_feasible()).map(Sample::objective);
        self.least_feasible = feasible.chain(self.least_feasible).reduce(f64::min);
        self.least_of_all = objectives.clone().chain(self.least_of_all).reduce(f64::min);
        let reference = self.least_feasible.or_else(|| objectives.reduce(f64::max));
        if let (Some(reference), Some(least)) = (reference, self.least_of_all) {
            let narrowing = 1.0 + self.tightening * population.generation as f64;
            self.coefficient = ((reference - least) * narrowing * narrowing).min(f64::MAX);
        }
    }

    fn needs_each_generation(&self) -> bool {
        true
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let terms = sample.violations().iter().filter_map(|violation| {
            let ratio = violation.amount / self.first_thresholds.get(violation.constraint)?;
            Some(self.coefficient * ratio * ratio)
        });
        Fitness::new(sample.objective() + terms.sum::<f64>())
    }
}
