//! The formulas of F10 for angles, which double angles share.

use crate::codes::beam::Beam;
use crate::section::Skew;

/// The share of its elastic modulus that an angle keeps about a geometric axis, if nothing holds it sideways.
pub(super) const UNRESTRAINED: f64 = 0.8;
/// `Mn / My` at most.
pub(super) const SHAPE_FACTOR: f64 = 1.5;

/// F10-2 and F10-3: `Mn` from `My` and `Mcr`.
#[inline]
pub(super) fn lateral_strength(yielding: f64, critical: f64) -> f64 {
    if yielding <= critical {
        (1.92 - 1.17 * (yielding / critical).sqrt()) * yielding
    } else {
        (0.92 - 0.17 * critical / yielding) * critical
    }
}

/// F10-6 to F10-8: `Mn / Sc` of a leg whose toe is compressed.
pub(super) fn leg_stress(beam: &Beam<'_>, ratio: f64) -> f64 {
    let (modulus, yield_stress) = (beam.member.steel.modulus, beam.member.yield_stress);
    match ratio * (yield_stress / modulus).sqrt() {
        ..=0.54 => SHAPE_FACTOR * yield_stress,
        slenderness @ ..=0.91 => (2.43 - 1.72 * slenderness).min(SHAPE_FACTOR) * yield_stress,
        _ => 0.71 * modulus / (ratio * ratio),
    }
}

/// F10-4: `Mcr / Cb` about the major axis, with the long leg compressed.
pub(super) fn principal_critical_moment(beam: &Beam<'_>, skew: Skew, length: f64) -> f64 {
    let (area, thickness) = (beam.profile.area, beam.profile.shape.thickness());
    let radius = (beam.profile.second_moments[1] / area).sqrt();
    let asymmetry = 4.4 * skew.asymmetry * radius / (length * thickness);
    let of_equal_legs = 9.0 * beam.member.steel.modulus * area * radius * thickness / (8.0 * length);
    of_equal_legs / ((1.0 + asymmetry * asymmetry).sqrt() + asymmetry)
}

/// F10-5a: `Mcr / Cb` of equal legs about a geometric axis, with the toe compressed.
pub(super) fn geometric_critical_moment(modulus: f64, leg: f64, thickness: f64, length: f64) -> f64 {
    let stiffening = (1.0 + 0.88 * (length * thickness / (leg * leg)).powi(2)).sqrt() - 1.0;
    0.58 * modulus * leg.powi(4) * thickness * stiffening / (length * length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_angle_about_a_geometric_axis_is_design_example_f_11a() {
        let critical = 1.14 * geometric_critical_moment(29_000.0, 4.0, 0.25, 72.0);
        assert!((critical / 107.0 - 1.0).abs() < 0.01, "{critical}");
        assert!((lateral_strength(UNRESTRAINED * 50.0 * 1.03, critical) / 49.3 - 1.0).abs() < 0.01);
    }
}
