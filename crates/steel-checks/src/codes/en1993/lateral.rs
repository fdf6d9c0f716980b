//! Lateral-torsional buckling, by the general case of 6.3.2.2.

use std::f64::consts::PI;

use super::buckling::{imperfection_of, reduction_factor};
use crate::codes::beam::{Beam, Span, compressed_parts};
use crate::member::{Axes, BeamForces, FlangeSide};
use crate::section::{BucklingCurve, Shape, exceeds};
use crate::working::Working;

/// `zj` of a tee or a double angle, over its depth.
const STEM_ASYMMETRY: f64 = 0.454;
/// `C2 / C1` on a simple span, under a spread load and under one point load.
const LOAD_HEIGHT_FACTORS: [f64; 2] = [0.405, 0.467];
/// Above this `C1`, the quarter-point formula exceeds the table for end moments. So only a share of the rest counts.
const EXACT_UP_TO: f64 = 1.31;
const SHARE_BEYOND: f64 = 0.865;
const GREATEST_FACTOR: f64 = 2.5;

/// What the critical moment about one axis, and of one sign, owes to the section and the length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lateral {
    pub span: Span,
    /// `π² E Iz / L²`.
    euler_force: f64,
    /// `Iw / Iz + G It / Nz`.
    arm_squared: f64,
    /// `zg`, with the loads on top.
    load_height: f64,
    /// `zj`, which is positive if the greater flange is compressed.
    asymmetry: f64,
    imperfection_factor: f64,
}

impl Lateral {
    /// `None` if it cannot buckle so.
    pub fn new(beam: &Beam<'_>, axis: usize, sign: usize) -> Option<Self> {
        let profile = beam.profile;
        if !profile.buckles_laterally(axis) {
            return None;
        }
        let (span, sideways) = (beam.span(axis, sign), profile.second_moments[1 - axis]);
        let euler_force = beam.member.steel.modulus * sideways * (PI / span.length).powi(2);
        let [height, width] = profile.extent;
        let (load_height, asymmetry) = match (profile.shape, profile.skew) {
            (_, Some(skew)) => (skew.reach[0], -skew.asymmetry / 2.0),
            (Shape::Tee(_) | Shape::DoubleAngle { .. }, _) if axis == 0 => {
                let [_, pushes_stem] = compressed_parts(beam.flange, sign);
                let above_shear_centre =
                    if beam.flange == FlangeSide::Top { profile.shape.thickness() / 2.0 } else { height };
                (above_shear_centre, if pushes_stem { -height } else { height } * STEM_ASYMMETRY)
            }
            (Shape::Channel(_), _) if axis == 1 => (width, -width),
            _ => (profile.extent[axis] / 2.0, 0.0),
        };
        // Table 6.4.
        let curve = match (profile.shape, profile.shape.is_welded(), exceeds(height / width, 2.0)) {
            (Shape::I(_), false, false) => BucklingCurve::A,
            (Shape::I(_), false, true) => BucklingCurve::B,
            (Shape::I(_), true, false) => BucklingCurve::C,
            _ => BucklingCurve::D,
        };
        let arm_squared = profile.warping_constant / sideways + beam.torsional_rigidity() / euler_force;
        Some(Self {
            span,
            euler_force,
            arm_squared,
            load_height,
            asymmetry,
            imperfection_factor: imperfection_of(curve),
        })
    }

    /// `Mcr`.
    #[inline(always)]
    pub fn critical_moment(&self, c1: f64, c2: f64) -> f64 {
        let offset = c2 * self.load_height - self.asymmetry;
        c1 * self.euler_force * ((self.arm_squared + offset * offset).sqrt() - offset)
    }

    /// `C1` and `C2` for the largest `moment` of this sign, where `largest` is that of both signs.
    #[inline(always)]
    pub fn factors(&self, axes: &Axes, axis: usize, forces: &BeamForces<'_>, [moment, largest]: [f64; 2]) -> [f64; 2] {
        let [c1, of_largest] =
            self.span.gradient_factors(moment / largest, || gradient_factor(axes.quarters(axis, forces), largest));
        let of_loads = axes.about(axis, forces, |diagram| {
            LOAD_HEIGHT_FACTORS[usize::from(diagram.has_one_point_load)] * diagram.of_loads
        });
        [c1, of_largest * self.span.load_share * of_loads / largest]
    }

    /// `χLT`, for a section that resists `W fy`.
    #[inline(always)]
    pub fn reduction(&self, resistance: f64, [c1, c2]: [f64; 2], working: &mut Working) -> f64 {
        working.length("length L between the points that hold the compressed side", self.span.length);
        working.ratio("C1, from the moment diagram", c1);
        working.length("C2 zg, for loads on top", c2 * self.load_height);
        if self.asymmetry != 0.0 {
            working.length("zj", self.asymmetry);
        }
        working.force("Nz = π² E Iz / L²", self.euler_force);
        let formula = "Mcr = C1 Nz (√(Iw / Iz + G It / Nz + (C2 zg − zj)²) − (C2 zg − zj))";
        let critical = working.moment(formula, self.critical_moment(c1, c2));
        let lambda = working.ratio("relative slenderness λ = √(W fy / Mcr)", (resistance / critical).sqrt());
        reduction_factor(lambda, self.imperfection_factor, working).max(0.0)
    }
}

/// `C1`, by the quarter-point formula of Serna and others (2006).
#[inline(always)]
fn gradient_factor([first, middle, last]: [f64; 3], largest: f64) -> f64 {
    let squares = largest * largest + 9.0 * (first * first + last * last) + 16.0 * middle * middle;
    let factor = (35.0 * largest * largest / squares).sqrt();
    factor.min(EXACT_UP_TO + SHARE_BEYOND * (factor - EXACT_UP_TO)).min(GREATEST_FACTOR)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn i_section(sideways: f64, torsion: f64, warping: f64, length: f64, load_height: f64) -> Lateral {
        let euler_force = 210e3 * sideways * (PI / length).powi(2);
        let arm_squared = warping / sideways + 81e3 * torsion / euler_force;
        let span = Span { length, has_diagram: true, load_share: 1.0 };
        Lateral { span, euler_force, arm_squared, load_height, asymmetry: 0.0, imperfection_factor: 0.34 }
    }

    #[test]
    fn the_critical_moments_are_those_of_the_worked_examples() {
        // Gardner and Nethercot, example 6.8, and a welded girder with its load on top.
        let rolled = i_section(6850e4, 267e4, 9.39e12, 5100.0, 0.0);
        let welded = i_section(72.017e6, 888.9e3, 17.433e12, 10e3, 500.0);
        for (found, expected) in [
            (rolled.critical_moment(1.879, 0.0), 4311e6),
            (rolled.reduction(6198e3 * 275.0, [1.879, 0.0], &mut Working::hidden()), 0.8224),
            (welded.critical_moment(1.132, 0.459), 601.8e6),
        ] {
            assert!((found / expected - 1.0).abs() < 0.002, "{found} is not {expected}");
        }
    }

    #[test]
    fn end_moments_get_no_more_than_the_tabulated_factor() {
        for (psi, tabulated) in [(1.0, 1.0), (0.5, 1.31), (0.0, 1.77), (-0.5, 2.33), (-1.0, 2.55)] {
            let found = gradient_factor([0.25, 0.5, 0.75].map(|at| 1.0 + at * (psi - 1.0)), 1.0);
            assert!(found <= tabulated && found > 0.92 * tabulated, "{psi}: {found}");
        }
    }
}
