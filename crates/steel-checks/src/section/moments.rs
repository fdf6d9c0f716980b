//! The area and second moments of an outline that is made of plates and fillets.

use std::f64::consts::PI;

/// The corner between a square and the quarter circle in it, for a radius of 1. Its moments are about that corner.
pub(crate) const FILLET_AREA: f64 = 1.0 - PI / 4.0;
pub(crate) const FILLET_FIRST_MOMENT: f64 = 5.0 / 6.0 - PI / 4.0;
const FILLET_SECOND_MOMENT: f64 = 1.0 - 5.0 * PI / 16.0;
const FILLET_PRODUCT: f64 = 19.0 / 24.0 - PI / 4.0;

/// The integrals of 1, of each coordinate, of its square and of their product. The coordinates run along a section's
/// width and then its height.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moments {
    pub area: f64,
    first: [f64; 2],
    second: [f64; 2],
    product: f64,
}

impl Moments {
    /// A rectangle, by its lowest corner.
    pub fn with_plate(self, corner: [f64; 2], sides: [f64; 2]) -> Self {
        let area = sides[0] * sides[1];
        let first = sides.map(|side| area * side / 2.0);
        let second = sides.map(|side| area * side * side / 3.0);
        self.with(Self { area, first, second, product: area * area / 4.0 }, corner, 1.0)
    }

    /// Fills an inside corner. The fillet lies to the side of it that the signs in `towards` give.
    pub fn with_fillet(self, corner: [f64; 2], towards: [f64; 2], radius: f64) -> Self {
        self.with(Self::fillet(towards, radius), corner, 1.0)
    }

    /// Rounds off an outside corner.
    pub fn with_rounding(self, corner: [f64; 2], towards: [f64; 2], radius: f64) -> Self {
        self.with(Self::fillet(towards, radius), corner, -1.0)
    }

    fn fillet(towards: [f64; 2], radius: f64) -> Self {
        Self {
            area: FILLET_AREA * radius.powi(2),
            first: towards.map(|sign| sign * FILLET_FIRST_MOMENT * radius.powi(3)),
            second: [FILLET_SECOND_MOMENT * radius.powi(4); 2],
            product: towards[0] * towards[1] * FILLET_PRODUCT * radius.powi(4),
        }
    }

    fn with(mut self, piece: Self, at: [f64; 2], sign: f64) -> Self {
        self.area += sign * piece.area;
        for (axis, offset) in at.into_iter().enumerate() {
            self.first[axis] += sign * (piece.first[axis] + offset * piece.area);
            self.second[axis] += sign * (piece.second[axis] + offset * (2.0 * piece.first[axis] + offset * piece.area));
        }
        let carried = at[0] * piece.first[1] + at[1] * piece.first[0] + at[0] * at[1] * piece.area;
        self.product += sign * (piece.product + carried);
        self
    }

    pub fn centroid(self) -> [f64; 2] {
        self.first.map(|moment| moment / self.area)
    }

    /// About the centroidal axis along the width, y-y, and then that along the height, z-z.
    pub fn second_moments(self) -> [f64; 2] {
        [1, 0].map(|axis| self.second[axis] - self.first[axis].powi(2) / self.area)
    }

    /// The second moments about the major and the minor principal axis, and the angle from the width to the first.
    pub fn principal(self) -> ([f64; 2], f64) {
        let [y, z] = self.second_moments();
        let product = self.product - self.first[0] * self.first[1] / self.area;
        let spread = libm::hypot((y - z) / 2.0, product);
        ([(y + z) / 2.0 + spread, (y + z) / 2.0 - spread], libm::atan2(-2.0 * product, y - z) / 2.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_rounded_at_one_corner_is_a_quarter_circle() {
        let quarter = Moments::default().with_plate([3.0, 5.0], [1.0, 1.0]).with_rounding([4.0, 6.0], [-1.0; 2], 1.0);
        let arm = 4.0 / (3.0 * PI);
        let own = PI / 16.0 - PI / 4.0 * arm * arm;
        let product = 1.0 / 8.0 - PI / 4.0 * arm * arm;
        let ([major, minor], angle) = quarter.principal();
        let found = [quarter.area, quarter.centroid()[0], quarter.second_moments()[0], major, minor, angle];
        for (found, expected) in
            found.into_iter().zip([PI / 4.0, 3.0 + arm, own, own - product, own + product, PI / 4.0])
        {
            assert!((found - expected).abs() < 1e-10, "{found} is not {expected}");
        }
    }
}
