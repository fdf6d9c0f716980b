use serde::{Deserialize, Serialize};

use super::population::Population;
use crate::error::Error;
use crate::random::Random;

/// A way to pick parents.
pub trait Selector {
    /// Checks the settings.
    ///
    /// # Errors
    /// [`Error::Setting`] for a setting out of range.
    fn validate(&self) -> Result<(), Error> {
        Ok(())
    }

    /// The rank of one parent, 0 being the best. A rank past the end means the worst.
    fn select(&self, population: &Population, random: &mut Random) -> usize;
}

/// The built-in selectors. The default is ranking with pressure 2.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Selection {
    /// Chances fall linearly with rank.
    Ranking {
        /// The best member's chance over the mean, from 1 to 2.
        pressure: f64,
    },
    /// The best of several members drawn uniformly.
    Tournament {
        /// How many are drawn.
        size: usize,
    },
    /// Chances in proportion to the lead in fitness over the worst member. Where some members are
    /// [demoted](super::Fitness::demoted) and some are not, only the latter take part.
    Roulette,
}

impl Default for Selection {
    fn default() -> Self {
        Self::Ranking { pressure: 2.0 }
    }
}

impl Selector for Selection {
    fn validate(&self) -> Result<(), Error> {
        match *self {
            Self::Ranking { pressure } => {
                Error::require((1.0..=2.0).contains(&pressure), "the ranking pressure", pressure, "from 1 to 2")
            }
            Self::Tournament { size } => Error::require(size >= 1, "the tournament size", size as f64, "at least 1"),
            Self::Roulette => Ok(()),
        }
    }

    #[inline]
    fn select(&self, population: &Population, random: &mut Random) -> usize {
        let count = population.len();
        match *self {
            Self::Ranking { pressure } => linear_ranking(count, pressure, random),
            Self::Tournament { size } => (0..size).map(|_| random.below(count)).min().unwrap_or(0),
            Self::Roulette => roulette(population, random),
        }
    }
}

/// The better of two draws has the linear density of pressure 2; mixing in single draws lowers it.
#[inline]
fn linear_ranking(count: usize, pressure: f64, random: &mut Random) -> usize {
    let first = random.below(count);
    let draws_again = pressure == 2.0 || random.chance(pressure - 1.0);
    if draws_again { first.min(random.below(count)) } else { first }
}

fn roulette(population: &Population, random: &mut Random) -> usize {
    let ranks = 0..population.len();
    let best_tier = ranks.clone().map(|rank| population.fitness(rank).tier()).min();
    let values = ranks.map(|rank| {
        let fitness = population.fitness(rank);
        let takes_part = Some(fitness.tier()) == best_tier && fitness.value().is_finite();
        takes_part.then(|| fitness.value())
    });
    let worst = values.clone().flatten().fold(f64::NEG_INFINITY, f64::max);
    let leads = values.map(|value| value.map_or(0.0, |value| worst - value));
    // Where no member has a lead, all have the same chance.
    random.weighted(leads).unwrap_or_else(|| random.below(population.len()))
}
