use serde::{Deserialize, Serialize};

use super::Population;
use crate::{Error, Random, Sample};

const SIGN: u64 = 1 << 63;

/// A member's standing in a population. Lower is better, and NaN ranks last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fitness(u128);

impl Fitness {
    /// Behind everything else: the fitness of a sample that is not finite.
    pub const LAST: Self = Self(2 << 64 | u64::MAX as u128);

    /// A plain, usually penalised, value.
    #[inline]
    pub fn new(value: f64) -> Self {
        Self::in_tier(0, value)
    }

    /// A value that ranks behind every plain one, as infeasible points do under the feasibility rules.
    #[inline]
    pub fn demoted(value: f64) -> Self {
        Self::in_tier(1, value)
    }

    /// The value given.
    #[inline]
    pub fn value(self) -> f64 {
        let key = self.0 as u64;
        f64::from_bits(if key & SIGN == 0 { !key } else { key ^ SIGN })
    }

    #[inline]
    pub(super) fn tier(self) -> u8 {
        (self.0 >> 64) as u8
    }

    /// The bits are arranged so that integers compare as the values do. Adding 0 turns −0 into 0.
    #[inline]
    fn in_tier(tier: u128, value: f64) -> Self {
        let bits = (value + 0.0).to_bits();
        let key = bits ^ (((bits as i64) >> 63) as u64 | SIGN);
        if value.is_nan() { Self::LAST } else { Self(tier << 64 | u128::from(key)) }
    }

    /// Packs a member's index beneath its fitness, so that one comparison orders both and breaks ties.
    #[inline]
    pub(super) fn pack(self, index: usize) -> u128 {
        self.0 << 32 | index as u128
    }

    #[inline]
    pub(super) fn unpack(packed: u128) -> (Self, usize) {
        (Self(packed >> 32), packed as u32 as usize)
    }
}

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
