//! The penalties that Silva (2011) surveys in sections 3.4 and 4.1.

use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Sample};
use serde::{Deserialize, Serialize};

/// Keeps a value that is multiplied in every generation from vanishing.
const SMALLEST_COEFFICIENT: f64 = 1e-100;
/// Keeps it from overflowing.
const LARGEST_COEFFICIENT: f64 = 1e100;

/// `F = f + coefficient · Σ vⱼ²`.
#[inline]
fn quadratic(sample: &Sample, coefficient: f64) -> Fitness {
    let squares: f64 = sample.violations().iter().map(|violation| violation.amount * violation.amount).sum();
    Fitness::new(sample.objective() + coefficient * squares)
}

fn require_positive(name: &'static str, value: f64) -> Result<(), Error> {
    Error::require(value > 0.0, name, value, "above 0")
}

/// Every infeasible point is equally bad, and worse than every feasible one.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct DeathPenalty;

impl Handler for DeathPenalty {
    fn fitness(&self, sample: &Sample) -> Fitness {
        if sample.is_feasible() { Fitness::new(sample.objective()) } else { Fitness::demoted(0.0) }
    }
}

/// `F = f + k Σ vⱼ²` with a fixed `k`, by default 10⁶.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct StaticPenalty {
    coefficient: f64,
}

impl StaticPenalty {
    /// `coefficient` is `k`.
    pub fn new(coefficient: f64) -> Self {
        Self { coefficient }
    }
}

impl Default for StaticPenalty {
    fn default() -> Self {
        Self::new(1e6)
    }
}

impl Handler for StaticPenalty {
    fn validate(&self) -> Result<(), Error> {
        require_positive("the penalty coefficient", self.coefficient)
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        quadratic(sample, self.coefficient)
    }
}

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
        self.generation = population.generation();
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
        let generations_passed = population.generation().saturating_sub(1);
        let cooled = self.initial * libm::pow(self.cooling, generations_passed as f64);
        self.temperature = cooled.max(SMALLEST_COEFFICIENT);
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        quadratic(sample, 0.5 / self.temperature)
    }
}

/// Bean and Hadj-Alouane's `F = f + γ Σ vⱼ²` (4.1), with `γ` starting at 1.
///
/// `γ` is divided by `β₁` if the fittest member was feasible in each of the last `k` generations, and multiplied
/// by `β₂` if it was feasible in none. The defaults are `β₁` = 4, `β₂` = 2.8 and `k` = 3.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct BeanPenalty {
    relief: f64,
    growth: f64,
    window: u64,
    coefficient: f64,
    /// That of the last update.
    generation: u64,
    streak: Streak,
}

/// Whether the fittest member was feasible, and in how many generations running. Checkpoints hold it as a pair.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(from = "(bool, u64)", into = "(bool, u64)")]
struct Streak {
    feasible: bool,
    generations: u64,
}

impl Streak {
    fn record(&mut self, feasible: bool) {
        if feasible == self.feasible {
            self.generations += 1;
        } else {
            *self = Self { feasible, generations: 1 };
        }
    }
}

impl From<(bool, u64)> for Streak {
    fn from((feasible, generations): (bool, u64)) -> Self {
        Self { feasible, generations }
    }
}

impl From<Streak> for (bool, u64) {
    fn from(streak: Streak) -> Self {
        (streak.feasible, streak.generations)
    }
}

impl BeanPenalty {
    /// `relief` is `β₁`, `growth` is `β₂` and `window` is `k`.
    pub fn new(relief: f64, growth: f64, window: u64) -> Self {
        Self { relief, growth, window, coefficient: 1.0, generation: 0, streak: Streak::default() }
    }
}

impl Default for BeanPenalty {
    fn default() -> Self {
        Self::new(4.0, 2.8, 3)
    }
}

impl Handler for BeanPenalty {
    fn validate(&self) -> Result<(), Error> {
        Error::require(self.relief > 1.0, "the penalty relief", self.relief, "above 1")?;
        Error::require(self.growth > 1.0, "the penalty growth", self.growth, "above 1")?;
        require_positive("the window", self.window as f64)
    }

    fn start(&mut self, population: &Population) {
        *self = Self::new(self.relief, self.growth, self.window);
        self.update(population);
    }

    fn update(&mut self, population: &Population) {
        // The steady-state loop may update many times within one generation.
        if population.generation() == self.generation {
            return;
        }
        self.generation = population.generation();
        let feasible = population.best().is_some_and(Sample::is_feasible);
        self.streak.record(feasible);
        if self.streak.generations >= self.window {
            let moved = if feasible { self.coefficient / self.relief } else { self.coefficient * self.growth };
            self.coefficient = moved.clamp(SMALLEST_COEFFICIENT, LARGEST_COEFFICIENT);
        }
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        quadratic(sample, self.coefficient)
    }
}
