//! A design that is exactly on a limit meets it, whichever way the arithmetic rounds.

/// How far above 1 rounding may put a utilisation.
const ALLOWANCE: f64 = 1e-12;

/// A ratio of demand to capacity as a utilisation: 1 if it exceeds that by rounding alone, and otherwise as it is.
#[inline]
pub(super) fn forgiving_rounding(ratio: f64) -> f64 {
    if ratio > 1.0 && ratio <= 1.0 + ALLOWANCE { 1.0 } else { ratio }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_rounding_above_the_limit_is_forgiven() {
        assert_eq!(forgiving_rounding(1.0 + f64::EPSILON), 1.0);
        for ratio in [1.0 - f64::EPSILON, 1.0 + 2e-12] {
            assert_eq!(forgiving_rounding(ratio), ratio);
        }
        assert!(forgiving_rounding(f64::NAN).is_nan());
    }
}
