use ga_core::genetic::{FeasibilityRules, Fitness, Handler};
use ga_core::{Error, Random, Sample};
use serde::{Deserialize, Serialize};

/// Runarsson and Yao's (2000) stochastic ranking: a bubble sort that compares two points by objective if both are
/// feasible or with a fixed probability, by default 0.45, and otherwise by total violation.
///
/// The steady-state loop makes one pass of the sort after each insertion, and a whole sort at each update.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct StochasticRanking {
    probability: f64,
}

impl StochasticRanking {
    /// `probability` is the chance that violations are ignored in a comparison.
    pub fn new(probability: f64) -> Self {
        Self { probability }
    }
}

impl Default for StochasticRanking {
    fn default() -> Self {
        Self::new(0.45)
    }
}

impl Handler for StochasticRanking {
    fn validate(&self) -> Result<(), Error> {
        let probability = self.probability;
        Error::require((0.0..=1.0).contains(&probability), "the ranking probability", probability, "from 0 to 1")
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        FeasibilityRules.fitness(sample)
    }

    fn is_pairwise(&self) -> bool {
        true
    }

    #[inline]
    fn prefers(&self, a: &Sample, b: &Sample, random: &mut Random) -> bool {
        let both_feasible = a.is_feasible() && b.is_feasible();
        if both_feasible || random.chance(self.probability) {
            a.objective() < b.objective()
        } else {
            a.total_violation() < b.total_violation()
        }
    }
}
