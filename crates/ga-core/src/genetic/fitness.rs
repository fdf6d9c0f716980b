use serde::{Deserialize, Serialize};

/// The sign bit of an `f64`.
const SIGN: u64 = 1 << 63;

// Every fitness in one tier ranks ahead of every fitness in the next.
const PLAIN_TIER: u128 = 0;
const DEMOTED_TIER: u128 = 1;
const LAST_TIER: u128 = 2;

/// A member's standing in a population. Lower is better, and NaN ranks last.
// The integer holds a tier above the 64 bits of the value's sort key, so that one comparison orders both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fitness(u128);

impl Fitness {
    /// Behind everything else: the fitness of a sample that is not finite.
    pub const LAST: Self = Self(LAST_TIER << u64::BITS | u64::MAX as u128);

    /// A plain, usually penalised, value.
    #[inline]
    pub fn new(value: f64) -> Self {
        Self::in_tier(PLAIN_TIER, value)
    }

    /// A value that ranks behind every plain one, as infeasible points do under the feasibility rules.
    #[inline]
    pub fn demoted(value: f64) -> Self {
        Self::in_tier(DEMOTED_TIER, value)
    }

    /// The value given.
    #[inline]
    pub fn value(self) -> f64 {
        from_sort_key(self.0 as u64)
    }

    /// 0 if it is plain, 1 if demoted and 2 if last. Values compare only within a tier.
    #[inline]
    pub fn tier(self) -> u8 {
        (self.0 >> u64::BITS) as u8
    }

    #[inline]
    fn in_tier(tier: u128, value: f64) -> Self {
        let key = u128::from(sort_key(value));
        if value.is_nan() { Self::LAST } else { Self(tier << u64::BITS | key) }
    }
}

/// An integer that compares as `value` does: a negative value has all its bits flipped, and any other its sign.
#[inline]
fn sort_key(value: f64) -> u64 {
    // Adding 0 turns −0 into 0.
    let bits = (value + 0.0).to_bits();
    let ones_if_negative = (bits.cast_signed() >> 63).cast_unsigned();
    bits ^ (ones_if_negative | SIGN)
}

#[inline]
fn from_sort_key(key: u64) -> f64 {
    let negative = key & SIGN == 0;
    f64::from_bits(if negative { !key } else { key ^ SIGN })
}

/// A member's index packed beneath its fitness, so that one comparison orders members and breaks their ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct RankEntry(u128);

impl RankEntry {
    #[inline]
    pub fn new(fitness: Fitness, member: usize) -> Self {
        Self(fitness.0 << u32::BITS | member as u128)
    }

    #[inline]
    pub fn fitness(self) -> Fitness {
        Fitness(self.0 >> u32::BITS)
    }

    #[inline]
    pub fn member(self) -> usize {
        self.0 as u32 as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ASCENDING: [f64; 7] = [f64::NEG_INFINITY, -2.5, -1e-320, 0.0, 1e-320, 2.5, f64::INFINITY];

    #[test]
    fn fitness_orders_by_tier_and_then_by_value() {
        let all = ASCENDING.map(Fitness::new).into_iter().chain(ASCENDING.map(Fitness::demoted));
        assert!(all.chain([Fitness::LAST]).is_sorted_by(|a, b| a < b));
        assert_eq!(Fitness::new(-0.0), Fitness::new(0.0));
        assert_eq!(Fitness::new(f64::NAN), Fitness::LAST);
        assert_eq!(ASCENDING.map(|value| Fitness::demoted(value).value()), ASCENDING);
    }

    #[test]
    fn the_index_breaks_ties_and_nothing_else() {
        let entry = |value, member| RankEntry::new(Fitness::new(value), member);
        assert!(entry(1.0, 0) < entry(1.0, 9_999_999));
        assert!(entry(1.0, 9_999_999) < entry(1.0_f64.next_up(), 0));
        let last = RankEntry::new(Fitness::LAST, 7);
        assert_eq!((last.fitness(), last.member()), (Fitness::LAST, 7));
    }
}
