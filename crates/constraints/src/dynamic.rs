//! The penalties of Silva (2011), section 3.4.1, that grow by a schedule.

use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Sample};
use serde::{Deserialize, Serialize};

use crate::terms::{SMALLEST_COEFFICIENT, quadratic, require_positive};

/// Joines and Houck's `F = f + (C t)² Σ vⱼ²` at generation `t` (3.6), by default with `C` = 0.5.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct DynamicPenalty {
    rate: f64,
    generation: u64,
}

impl DynamicPenalty {
    /// `rate` is `C`.
    pub fn new(rate: f64) -> Self {
        Self { rate, generation: 1 }
    }
}

impl Default for DynamicPenalty {
    fn default() -> Self {
        Self::new(0.5)
    }
}

impl Handler for DynamicPenalty {
    fn validate(&self) -> Result<(), Error> {
        require_positive("the penalty rate", self.rate)
    }

    fn update(&mut self, population: &Population) {
        self.generation = population.generation;
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let root = self.rate * self.generation as f64;
        quadratic(sample, root * root)
    }
}

/// Michalewicz and Attia's `F = f + Σ vⱼ² / 2τ` (3.8). By default `τ` starts at 1 and is 0.9 times as large in
/// each generation.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct AnnealingPenalty {
    initial: f64,
    cooling: f64,
    temperature: f64,
}

impl AnnealingPenalty {
    /// `τ` starts at `temperature` and is multiplied by `cooling` in each generation.
    pub fn new(temperature: f64, cooling: f64) -> Self {
        Self { initial: temperature, cooling, temperature }
    }
}

impl Default for AnnealingPenalty {
    fn default() -> Self {
        Self::new(1.0, 0.9)
    }
}

impl Handler for AnnealingPenalty {
    fn validate(&self) -> Result<(), Error> {
        require_positive("the temperature", self.initial)?;
        Error::require(self.cooling > 0.0 && self.cooling <= 1.0, "the cooling", self.cooling, "above 0 and at most 1")
    }

    fn update(&mut self, population: &Population) {
        let generations_passed = population.generation.saturating_sub(1);
        let cooled = self.initial * libm::pow(self.cooling, generations_passed as f64);
        self.temperature = cooled.max(SMALLEST_COEFFICIENT);
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        quadratic(sample, 0.5 / self.temperature)
    }
}

/// Kazarlis and Petridis's varying fitness (3.7), whose penalty reaches its full size as the budget ends.
///
/// ```text
/// F = f if feasible, else f + (t / T)² (A Σ vⱼ + B)        t / T is the share of the budget spent
/// ```
///
/// Every weight `ωⱼ` is 1, and `Φ` is the violation itself. By default `A` = 1000 and `B` = 0.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct VaryingPenalty {
    severity: f64,
    threshold: f64,
    progress: f64,
}

impl VaryingPenalty {
    /// `severity` is `A`, and `threshold` is `B`.
    pub fn new(severity: f64, threshold: f64) -> Self {
        Self { severity, threshold, progress: 0.0 }
    }
}

impl Default for VaryingPenalty {
    fn default() -> Self {
        Self::new(1000.0, 0.0)
    }
}

impl Handler for VaryingPenalty {
    fn validate(&self) -> Result<(), Error> {
        require_positive("the penalty severity", self.severity)?;
        Error::require(self.threshold >= 0.0, "the penalty threshold", self.threshold, "0 or more")
    }

    fn update(&mut self, population: &Population) {
        self.progress = population.progress;
    }

    fn needs_each_generation(&self) -> bool {
        true
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        if sample.is_feasible() {
            return Fitness::new(sample.objective());
        }
        let penalty = self.severity * sample.total_violation() + self.threshold;
        Fitness::new(sample.objective() + self.progress * self.progress * penalty)
    }
}
