use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Sample};
use serde::{Deserialize, Serialize};

use crate::means;
use crate::terms::require_positive;

/// `ε` in (4.4).
const LEAST_SCALE: f64 = 1e-12;

/// The multiplicative penalties of Gen and Cheng (4.3 and 4.4).
///
/// ```text
/// P = 1 − Σ (vⱼ / bⱼ)ᵏ / m        F = f / P if f is positive, and f P otherwise
/// ```
///
/// The source maximises a positive `f P`; dividing is the same for a positive `f` that is minimised. An objective of 0
/// therefore feels no penalty. Points whose `P` is 0 or less rank behind all others, by `−P`.
///
/// In (4.3) `bⱼ` is the limit in a constraint `g ≤ b`. It is 1 here, which is exact for a constraint written as
/// `g / b − 1 ≤ 0`. In [the adaptive form](Self::adaptive) it is the population's largest `vⱼ`, or 10⁻¹² if
/// that is more. By default `k` is 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct MultiplicativePenalty {
    exponent: f64,
    /// Whether violations are measured against the population's largest (4.4).
    pub adaptive: bool,
    /// Each `bⱼ`.
    scales: Vec<f64>,
}

impl MultiplicativePenalty {
    /// `exponent` is `k`.
    pub fn new(exponent: f64) -> Self {
        Self { exponent, adaptive: false, scales: Vec::new() }
    }
}

impl Default for MultiplicativePenalty {
    fn default() -> Self {
        Self::new(1.0)
    }
}

impl Handler for MultiplicativePenalty {
    fn validate(&self) -> Result<(), Error> {
        require_positive("the penalty exponent", self.exponent)
    }

    fn update(&mut self, population: &Population) {
        self.scales = if self.adaptive {
            means::largest_violations(population).into_iter().map(|largest| largest.max(LEAST_SCALE)).collect()
        } else {
            vec![1.0; population.constraints]
        };
    }

    fn needs_each_generation(&self) -> bool {
        self.adaptive
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let terms = sample.violations().iter().filter_map(|violation| {
            let ratio = violation.amount / self.scales.get(violation.constraint)?;
            // The power would be most of a run's time.
            Some(if self.exponent == 1.0 { ratio } else { libm::pow(ratio, self.exponent) })
        });
        let factor = 1.0 - terms.sum::<f64>() / self.scales.len().max(1) as f64;
        let objective = sample.objective();
        if factor <= 0.0 {
            return Fitness::demoted(-factor);
        }
        Fitness::new(if objective > 0.0 { objective / factor } else { objective * factor })
    }
}
