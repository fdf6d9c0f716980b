use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Sample};
use serde::{Deserialize, Serialize};

use crate::terms::{LARGEST_COEFFICIENT, SMALLEST_COEFFICIENT, quadratic, require_positive};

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
    /// The generation of the last update.
    generation: u64,
    /// Whether the fittest member was feasible, and in how many generations running.
    streak: (bool, u64),
}

impl BeanPenalty {
    /// `relief` is `β₁`, `growth` is `β₂` and `window` is `k`.
    pub fn new(relief: f64, growth: f64, window: u64) -> Self {
        Self { relief, growth, window, coefficient: 1.0, generation: 0, streak: (false, 0) }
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
        if population.generation == self.generation {
            return;
        }
        self.generation = population.generation;
        let feasible = population.best().is_some_and(Sample::is_feasible);
        let (was_feasible, generations) = self.streak;
        let generations = if feasible == was_feasible { generations + 1 } else { 1 };
        self.streak = (feasible, generations);
        if generations >= self.window {
            let moved = if feasible { self.coefficient / self.relief } else { self.coefficient * self.growth };
            self.coefficient = moved.clamp(SMALLEST_COEFFICIENT, LARGEST_COEFFICIENT);
        }
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        quadratic(sample, self.coefficient)
    }
}
