//! What the rules for bending are given to work with.

use super::standard::{Clause, Member};
use crate::error::Objection;
use crate::member::{Axes, FlangeSide, Lengths, MODULUS_OVER_SHEAR_MODULUS, SAGGING, Side};
use crate::section::{Axis, Profile, exceeds};
use crate::working::Working;

/// A member that bends. Its axes are numbered 0 for y-y and 1 for z-z.
pub(crate) struct Beam<'a> {
    pub member: Member<'a>,
    pub profile: &'a Profile,
    pub axes: Axes,
    pub flange: FlangeSide,
    pub length_factors: Lengths,
}

/// A length over which a beam buckles sideways.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub length: f64,
    /// Whether the moment diagram is over this length.
    pub has_diagram: bool,
    /// What the moment of the loads across the member comes to over this length.
    pub load_share: f64,
}

impl Span {
    /// `C1` or `Cb` for the largest moment of one sign, and then that which goes with the largest of both signs.
    #[inline]
    pub fn gradient_factors(&self, share_of_largest: f64, of_largest: impl FnOnce() -> f64) -> [f64; 2] {
        let of_largest = if self.has_diagram { of_largest() } else { 1.0 };
        [share_of_largest * of_largest, of_largest].map(|factor| factor.max(1.0))
    }
}

/// Whether a moment about y-y can compress the flange of a tee or a double angle, and whether it can compress the stem.
pub(crate) fn compressed_parts(flange: FlangeSide, sign: usize) -> [bool; 2] {
    let is_flange = (flange == FlangeSide::Top) == (sign == SAGGING);
    if flange == FlangeSide::Unknown { [true; 2] } else { [is_flange, !is_flange] }
}

impl Beam<'_> {
    /// `G It`.
    pub fn torsional_rigidity(&self) -> f64 {
        self.member.steel.modulus / MODULUS_OVER_SHEAR_MODULUS * self.profile.torsion_constant
    }

    /// The least axial stress that these clauses allow on one side. As in the axial checks, NaN allows next to nothing.
    pub fn least_stress(&self, clauses: &[Clause], side: Side) -> Result<f64, Objection> {
        let mut least = f64::INFINITY;
        for clause in clauses.iter().filter(|clause| clause.side == side) {
            if let Some(ratio) = (clause.utilization)(&self.member, &mut Working::hidden())? {
                least = least.min(ratio.capacity.max(f64::MIN_POSITIVE));
            }
        }
        Ok(least)
    }

    /// `K L` for bending about an axis. No restraint in one plane holds a single angle.
    pub fn buckling_length(&self, axis: usize) -> f64 {
        let strut = &self.member.strut;
        if self.profile.skew.is_some() { strut.lengths.longer() } else { strut.length_about([Axis::Y, Axis::Z][axis]) }
    }

    /// Whether the moment diagram about an axis is that between the points that hold it against buckling about that axis.
    pub fn has_diagram(&self, axis: usize) -> bool {
        self.profile.skew.is_none() && (self.axes.plane(axis) == 0 || self.is_whole(self.member.lengths.out_of_plane))
    }

    /// Whether the ends can sway as it buckles about an axis, which a `K` above 1 says.
    pub fn sways(&self, axis: usize) -> bool {
        [self.length_factors.in_plane, self.length_factors.out_of_plane][self.axes.plane(axis)] > 1.0
    }

    /// For a moment of one sign about an axis. Purlins hold only the top, so they help only a beam that sags in the plane.
    pub fn span(&self, axis: usize, sign: usize) -> Span {
        let (lengths, factors) = (self.member.lengths, self.length_factors);
        let (length, factor) = match (self.profile.skew, self.axes.plane(axis)) {
            (None, 0) if sign == SAGGING => (lengths.out_of_plane, factors.out_of_plane),
            (None, 0) => (lengths.out_of_plane.max(lengths.twisting), factors.out_of_plane),
            _ => (lengths.longer().max(lengths.twisting), factors.longer()),
        };
        // The factors for a diagram are unsafe where a small moment of the other sign compresses a stem.
        let has_diagram = self.is_whole(length) && self.profile.flange_modulus.is_none();
        Span { length: length * factor.max(1.0), has_diagram, load_share: (length / lengths.in_plane).min(1.0).powi(2) }
    }

    fn is_whole(&self, length: f64) -> bool {
        !exceeds(length, self.member.lengths.in_plane) && !exceeds(self.member.lengths.in_plane, length)
    }
}
