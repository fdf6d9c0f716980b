//! How the moments run along a member.

use super::forces::MemberForces;

/// The least `Cm` of EN 1993-1-1, table B.3.
const LEAST_FACTOR: f64 = 0.4;

/// The moment in one plane, over the member's length in the plane of the truss.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MomentDiagram {
    /// At 0, 1/4, 1/2, 3/4 and 1 of the length.
    pub at_quarters: [f64; 5],
    /// The extreme between the ends that the loads across the member make, if there is one.
    pub peak: Option<f64>,
    /// The magnitude of the largest moment of those loads on a simple span; 0 without any.
    pub of_loads: f64,
    /// Whether those loads are one point load, and no spread load.
    pub has_one_point_load: bool,
}

/// The forces along a member in one combination.
#[derive(Clone, Copy, Debug)]
pub struct BeamForces<'a> {
    /// The concurrent forces at the ends, on both sides of each point load, and at the peaks of the moments.
    pub stations: &'a [MemberForces],
    /// In the plane of the truss, and out of it.
    pub diagrams: [MomentDiagram; 2],
}

impl MomentDiagram {
    /// The magnitude of the uniform moment that does as much to a strut: `Cm` of EN 1993-1-1, table B.3, times the
    /// largest moment.
    pub fn equivalent_moment(&self) -> f64 {
        let largest = self.at_quarters.iter().chain(&self.peak).fold(0.0, |largest, moment| moment.abs().max(largest));
        self.uniform_factor() * largest
    }

    /// The moment at the end where it is greater, and that at the other.
    #[inline]
    pub(crate) fn ends(&self) -> [f64; 2] {
        let [first, .., last] = self.at_quarters;
        if first.abs() >= last.abs() { [first, last] } else { [last, first] }
    }

    /// `Cm`. The table does not say whether the span's moment is that at its middle or its peak, so the worse holds.
    #[inline]
    pub(crate) fn uniform_factor(&self) -> f64 {
        let at_middle = self.factor_with(self.at_quarters[2]);
        self.peak.map_or(at_middle, |peak| at_middle.max(self.factor_with(peak)))
    }

    /// Without loads across the member, these formulas come to the table's `0.6 + 0.4 ψ`.
    #[inline]
    fn factor_with(&self, span: f64) -> f64 {
        let [end, other] = self.ends();
        let reversal = if end * other < 0.0 { other / end } else { 0.0 };
        if span.abs() > end.abs() {
            let alpha = end / span;
            let alpha = if alpha < 0.0 { alpha * (1.0 + 2.0 * reversal) } else { alpha };
            return if self.has_one_point_load { 0.9 + 0.1 * alpha } else { 0.95 + 0.05 * alpha };
        }
        let factor = match if end == 0.0 { 1.0 } else { span / end } {
            alpha @ 0.0.. => 0.2 + 0.8 * alpha,
            alpha if self.has_one_point_load => -0.2 * reversal - 0.8 * alpha,
            alpha => 0.1 * (1.0 - reversal) - 0.8 * alpha,
        };
        factor.max(LEAST_FACTOR)
    }
}
