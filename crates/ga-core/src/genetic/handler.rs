use serde::{Deserialize, Serialize};

use super::fitness::Fitness;
use super::population::Population;
use crate::error::Error;
use crate::random::Random;
use crate::space::Sample;

/// A way to rank points that may violate constraints. Samples that are not finite never reach it.
pub trait Handler {
    /// Checks the settings.
    ///
    /// # Errors
    /// [`Error::Setting`] for a setting out of range.
    fn validate(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Sees the first population, ranked by the feasibility rules, before any fitness is asked for.
    fn start(&mut self, population: &Population) {
        self.update(population);
    }

    /// Adapts to the population, which is still ranked by the old fitness. Every fitness is then computed again.
    fn update(&mut self, population: &Population) {
        let _ = population;
    }

    /// Whether its rules count on an update in every generation. The steady-state loop then makes one after each
    /// population's worth of evaluations, besides its own.
    fn needs_each_generation(&self) -> bool {
        false
    }

    /// The standing of one sample.
    fn fitness(&self, sample: &Sample) -> Fitness;

    /// Whether to rank by bubble sort on [`prefers`](Self::prefers), for a comparison that is no fixed order.
    fn is_pairwise(&self) -> bool {
        false
    }

    /// Whether `a` goes ahead of `b`. Used only by a [pairwise](Self::is_pairwise) handler.
    fn prefers(&self, a: &Sample, b: &Sample, random: &mut Random) -> bool {
        let _ = random;
        self.fitness(a) < self.fitness(b)
    }
}

/// Deb's (2000) rules: feasible points by objective, then infeasible ones by total violation.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct FeasibilityRules;

impl Handler for FeasibilityRules {
    #[inline]
    fn fitness(&self, sample: &Sample) -> Fitness {
        if sample.is_feasible() { Fitness::new(sample.objective()) } else { Fitness::demoted(sample.total_violation()) }
    }
}
