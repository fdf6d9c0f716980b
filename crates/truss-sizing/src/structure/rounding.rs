//! How far geometry may be off because of how it was typed.

use truss_io::{Quantity, Units};

use super::skeleton::{Point, unit};

/// Lines this close, in radians, are the same however they were typed: 0.2°.
const SAME_ANGLE: f64 = 0.0035;
/// Beyond this, 1.5°, no rounding is taken to explain an angle.
pub(crate) const WIDEST_ANGLE: f64 = 0.026;
/// In metres. Whole metres are exact, not rounded.
const COARSEST_STEP: f64 = 0.1;
/// In metres. A point with round coordinates among precise ones is more likely exact than rounded further.
const COARSEST_LONE_STEP: f64 = 0.01;
const DECIMALS_TRIED: i32 = 6;

/// The points of a truss, as numbers that may have been rounded.
pub(crate) struct Rounding<'a> {
    points: &'a [Point],
    /// One metre in the unit of length.
    metre: f64,
}

impl<'a> Rounding<'a> {
    pub fn of(points: &'a [Point], units: Option<&Units>) -> Self {
        Self { points, metre: units.map_or(1.0, |units| 1.0 / units.in_si(Quantity::Length)) }
    }

    /// The decimal step to which a node's coordinates may have been rounded, or 0 if they have more digits.
    fn step(&self, node: usize) -> f64 {
        let coarsest = 10f64.powi(((COARSEST_STEP * self.metre).log10() + 1e-9).floor() as i32);
        let fits =
            |step: &f64| self.points[node].iter().all(|value| (value / step - (value / step).round()).abs() < 1e-6);
        (0..DECIMALS_TRIED).map(|decimals| coarsest / 10f64.powi(decimals)).find(fits).unwrap_or(0.0)
    }

    /// Whether `node` may be meant to lie on the line or plane of `others`, though a member of this `length` misses it
    /// by `offset` in the direction of `normal`.
    #[inline]
    pub fn explains(
        &self,
        node: usize,
        others: impl IntoIterator<Item = usize>,
        offset: f64,
        normal: Point,
        length: f64,
    ) -> bool {
        let reach = || {
            let own_step = self.step(node);
            let common_step = others.into_iter().map(|other| self.step(other)).fold(own_step, f64::min);
            // Each side may be off by half a step along each axis. A whole step is what somebody meant.
            let error = (0.99 * common_step).max(own_step.min(COARSEST_LONE_STEP * self.metre) / 2.0);
            error * unit(normal).abs().sum()
        };
        offset <= SAME_ANGLE * length || (offset <= WIDEST_ANGLE * length && offset <= reach())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_is_explained_only_by_the_digits_that_were_typed() {
        let points = [[0.0; 3], [1.63, 0.0, 2.97], [1.626, 0.0, 2.967]].map(Point::from);
        let rounding = Rounding::of(&points, None);
        let explains = |node, offset, length| rounding.explains(node, [0], offset, Point::z(), length);
        assert!(explains(1, 0.007, 1.0) && !explains(2, 0.007, 1.0));
        assert!(explains(2, 0.007, 3.0), "the angle is tiny");
        assert!(!explains(1, 0.007, 0.2), "the angle is plain");
    }
}
