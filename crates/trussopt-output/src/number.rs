//! Numbers rounded for a reader.

use std::ops::Range;

/// Enough significant digits to tell any two `f64` apart.
const MOST_DIGITS: usize = 17;
/// Outside these magnitudes, the zeros are too many to count at a glance.
const WITHOUT_EXPONENT: Range<f64> = 1e-4..1e9;

/// A number with at most this many significant digits, and with an exponent only if it is very large or small.
///
/// ```
/// assert_eq!(trussopt_output::figure(5060.853661, 6), "5060.85");
/// assert_eq!(trussopt_output::figure(0.000001234, 2), "1.2e-6");
/// assert_eq!(trussopt_output::figure(-0.0, 3), "0");
/// ```
pub fn figure(value: f64, digits: usize) -> String {
    let decimals = digits.clamp(1, MOST_DIGITS) - 1;
    let rounded: f64 = format!("{value:.decimals$e}").parse().unwrap_or(value);
    if rounded == 0.0 {
        // Negative zero would print its sign.
        "0".into()
    } else if WITHOUT_EXPONENT.contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A utilisation as a percentage. One above 1 is never rounded down to 100%, which would read as a pass.
///
/// ```
/// assert_eq!([0.99999, 1.0, 1.00001].map(trussopt_output::percent), ["100.0%", "100.0%", "100.1%"]);
/// ```
pub fn percent(utilization: f64) -> String {
    let percent = 100.0 * utilization;
    format!("{:.1}%", if utilization > 1.0 { percent.max(100.1) } else { percent })
}
