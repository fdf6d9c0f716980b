//! How far geometry may be off because of how it was typed.

use truss_io::Quantity;
use truss_io::Units;
use truss_io::point::Point;

/// Lines this close, in radians, are the same however they were typed: 0.2°.
const SAME_ANGLE: f64 = 0.0035;
/// Beyond this, 1.5°, no rounding is taken to explain an angle.
pub(super) const WIDEST_ANGLE: f64 = 0.026;
/// In metres. Whole metres are exact, not rounded.
const COARSEST_STEP: f64 = 0.1;
/// In metres. A point with round coordinates among precise ones is more likely exact than rounded further.
const COARSEST_LONE_STEP: f64 = 0.01;
const DECIMALS_TRIED: i32 = 6;

/// The decimal step to which each node's coordinates may have been rounded.
pub(super) struct Rounding {
    steps: Vec<f64>,
    coarsest_lone_step: f64,
}

impl Rounding {
    pub fn of(points: &[Point], units: Option<&Units>) -> Self {
        let metre = units.map_or(1.0, |units| 1.0 / units.in_si(Quantity::Length));
        let power_of_ten_within = |length: f64| 10f64.powi((length.log10() + 1e-9).floor() as i32);
        let coarsest = power_of_ten_within(COARSEST_STEP * metre);
        let step_of = |point: &Point| {
            let fits = |step: &f64| point.iter().all(|value| (value / step - (value / step).round()).abs() < 1e-6);
            (0..DECIMALS_TRIED).map(|decimals| coarsest / 10f64.powi(decimals)).find(fits).unwrap_or(0.0)
        };
        Self { steps: points.iter().map(step_of).collect(), coarsest_lone_step: COARSEST_LONE_STEP * metre }
    }

    /// Whether `node` may be meant to lie on the line or plane of `others`, though a member of this `length` misses it
    /// by `offset` in the direction of the unit vector `normal`.
    pub fn explains(
        &self,
        node: usize,
        others: impl IntoIterator<Item = usize>,
        offset: f64,
        normal: Point,
        length: f64,
    ) -> bool {
        let own_step = self.steps[node];
        let common_step = others.into_iter().map(|other| self.steps[other]).fold(own_step, f64::min);
        // Each side may be off by half a step along each axis. A whole step is what somebody meant.
        let error = (0.99 * common_step).max(own_step.min(self.coarsest_lone_step) / 2.0);
        let reach = error * normal.iter().map(|part| part.abs()).sum::<f64>();
        offset <= SAME_ANGLE * length || (offset <= WIDEST_ANGLE * length && offset <= reach)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_is_explained_only_by_the_digits_that_were_typed() {
        let rounding = Rounding::of(&[[0.0; 3], [1.63, 0.0, 2.97], [1.626, 0.0, 2.967]], None);
        let explains = |node, offset, length| rounding.explains(node, [0], offset, [0.0, 0.0, 1.0], length);
        assert!(explains(1, 0.007, 1.0) && !explains(2, 0.007, 1.0));
        assert!(explains(2, 0.007, 3.0), "the angle is tiny");
        assert!(!explains(1, 0.007, 0.2), "the angle is plain");
    }
}
