use std::convert::Infallible;

use rand::{Rng, TryRng};
use rand_pcg::Pcg64Mcg;
use serde::{Deserialize, Serialize};

/// The bits of a draw that an `f64` in `[0, 1)` has no room for.
const SPARE_BITS: u32 = u64::BITS - f64::MANTISSA_DIGITS;

/// The source of every random choice in a run: PCG XSL 128/64 (MCG).
///
/// Seeding and the conversion to numbers are done here, since `rand` may change its own between versions and
/// would change seeded results with them. The type also implements `rand`'s generator traits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Random(Pcg64Mcg);

impl Random {
    /// A generator whose sequence depends on `seed` alone.
    pub fn new(seed: u64) -> Self {
        let high = u128::from(split_mix(seed, 1));
        let low = u128::from(split_mix(seed, 2));
        Self(Pcg64Mcg::new(high << u64::BITS | low))
    }

    /// Uniform in `[0, 1)`.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        // A signed integer converts in one instruction.
        let mantissa = (self.0.next_u64() >> SPARE_BITS).cast_signed();
        mantissa as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64
    }

    /// Uniform between `a` and `b`.
    #[inline]
    pub fn between(&mut self, a: f64, b: f64) -> f64 {
        a + (b - a) * self.uniform()
    }

    /// True with the given probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform() < probability
    }

    /// Uniform in `0..count`, and 0 if `count` is 0.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        // Multiply and shift, whose bias of `count` in 2⁶⁴ is too small to need a rejection step.
        let scaled = u128::from(self.0.next_u64()) * count as u128;
        (scaled >> u64::BITS) as usize
    }

    /// The position of one of the weights, with a chance in proportion to it. `None` if all are 0, or by rounding.
    #[inline]
    pub fn weighted(&mut self, mut weights: impl Iterator<Item = f64> + Clone) -> Option<usize> {
        let mut remaining = weights.clone().sum::<f64>() * self.uniform();
        weights.position(|weight| {
            remaining -= weight;
            remaining < 0.0
        })
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// Normal with mean 0 and deviation 1.
    pub fn normal(&mut self) -> f64 {
        // The Box–Muller transform.
        let radius = (-2.0 * libm::log(1.0 - self.uniform())).sqrt();
        radius * libm::cos(std::f64::consts::TAU * self.uniform())
    }
}

/// Output number `step` of SplitMix64, which gives unrelated values to neighbouring seeds.
fn split_mix(seed: u64, step: u64) -> u64 {
    let z = seed.wrapping_add(step.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

impl TryRng for Random {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seeds_are_mixed_as_splitmix64_does() {
        assert_eq!([1, 2].map(|step| split_mix(0, step)), [0xe220_a839_7b1d_cdaf, 0x6e78_9e6a_a1b9_65f4]);
    }

    #[test]
    fn normal_draws_have_the_first_four_moments() {
        let mut random = Random::new(1);
        let draws: Vec<f64> = (0..100_000).map(|_| random.normal()).collect();
        for (power, expected) in [(1, 0.0), (2, 1.0), (3, 0.0), (4, 3.0)] {
            let moment = draws.iter().map(|draw| draw.powi(power)).sum::<f64>() / draws.len() as f64;
            assert!((moment - expected).abs() < 0.02 * f64::from(power), "moment {power} is {moment}");
        }
    }
}
