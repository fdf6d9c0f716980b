use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Sample};
use serde::{Deserialize, Serialize};

use crate::means;
use crate::terms::{LARGEST_COEFFICIENT, SMALLEST_COEFFICIENT};

/// The first penalties are this many times the objective.
const FIRST_WEIGHT: f64 = 1000.0;

/// The penalty of Ben Hamida and Schoenauer's ASCHEA (4.5 to 4.7), which steers toward a share of feasible members.
///
/// ```text
/// F = f + α Σ vⱼ        α starts at 1000 ⟨|f|⟩ / ⟨Σ vⱼ⟩, or at 1 if either is 0
/// ```
///
/// In each generation `α` is divided by a factor if more than the target share of the members is feasible, and
/// multiplied by it otherwise. By default the target is 0.5 and the factor 1.1.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct AscheaPenalty {
    target: f64,
    factor: f64,
    /// Whether each constraint has its own `α`, started and steered by its own violations, as in the 2002 form.
    pub per_constraint: bool,
    /// One for each constraint, even where they are all the same.
    coefficients: Vec<f64>,
    /// The generation of the last update.
    generation: u64,
}

impl AscheaPenalty {
    /// `target` is the share of feasible members to steer toward, and `factor` the step of `α`.
    pub fn new(target: f64, factor: f64) -> Self {
        Self { target, factor, per_constraint: false, coefficients: Vec::new(), generation: 0 }
    }

    /// For each constraint, how many members count as violating it.
    fn violators(&self, population: &Population) -> Vec<usize> {
        if !self.per_constraint {
            let infeasible = population.finite().filter(|member| !member.is_feasible()).count();
            return vec![infeasible; population.constraints];
        }
        let mut violators = vec![0; population.constraints];
        for violation in population.finite().flat_map(Sample::violations) {
            violators[violation.constraint] += 1;
        }
        violators
    }
}

impl Default for AscheaPenalty {
    fn default() -> Self {
        Self::new(0.5, 1.1)
    }
}

impl Handler for AscheaPenalty {
    fn validate(&self) -> Result<(), Error> {
        Error::require(self.target > 0.0 && self.target < 1.0, "the feasible share", self.target, "between 0 and 1")?;
        Error::require(self.factor > 1.0, "the penalty factor", self.factor, "above 1")
    }

    fn start(&mut self, population: &Population) {
        let size = means::objective_size(population);
        let mut mean_violations = Vec::new();
        means::violations(population, &mut mean_violations);
        if !self.per_constraint {
            let total = mean_violations.iter().sum();
            mean_violations.fill(total);
        }
        let balanced = |violation: f64| {
            let ratio = size / violation;
            if ratio > 0.0 && ratio.is_finite() { (FIRST_WEIGHT * ratio).min(LARGEST_COEFFICIENT) } else { 1.0 }
        };
        self.coefficients = mean_violations.into_iter().map(balanced).collect();
        self.generation = population.generation;
    }

    fn update(&mut self, population: &Population) {
        if population.generation == self.generation {
            return;
        }
        self.generation = population.generation;
        let members = population.finite().count();
        let violators = self.violators(population);
        for (coefficient, violators) in self.coefficients.iter_mut().zip(violators) {
            let has_enough = (members - violators) as f64 > self.target * members as f64;
            let moved = if has_enough { *coefficient / self.factor } else { *coefficient * self.factor };
            *coefficient = moved.clamp(SMALLEST_COEFFICIENT, LARGEST_COEFFICIENT);
        }
    }

    fn needs_each_generation(&self) -> bool {
        true
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let terms = sample
            .violations()
            .iter()
            .filter_map(|violation| Some(self.coefficients.get(violation.constraint)? * violation.amount));
        Fitness::new(sample.objective() + terms.sum::<f64>())
    }
}
