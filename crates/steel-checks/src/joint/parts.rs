//! A joint, its braces and its forces.

use std::f64::consts::PI;

use super::tube::Tube;

/// The most braces at one joint, which a KT joint has.
pub const MOST_BRACES: usize = 3;

/// A member that is welded to a chord.
#[derive(Clone, Copy, Debug)]
pub struct Brace {
    pub(super) tube: Tube,
    pub(super) angle: f64,
    /// The sine of the angle to the chord's axis.
    pub(super) sin: f64,
    /// The cosine, whose sign says which way along the chord the brace leans.
    pub(super) cos: f64,
}

impl Brace {
    /// `angle` is in radians from the chord ahead of the joint: from 0 to π on one face, and from 0 to −π on the other.
    pub fn new(tube: Tube, angle: f64) -> Self {
        let (sin, cos) = libm::sincos(angle.abs());
        Self { tube, angle, sin, cos }
    }

    /// The length of chord that it covers.
    pub(super) fn footprint(&self) -> f64 {
        self.tube.height / self.sin
    }
}

/// The forces at a joint in one combination.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Forces {
    pub(super) chord: [f64; 2],
    pub(super) braces: [f64; MOST_BRACES],
    pub(super) is_loaded_through: bool,
    pub(super) chord_moment: f64,
    pub(super) equivalent_moments: [f64; 2],
}

impl Forces {
    /// The forces in the chord behind the joint and ahead of it, and in each brace.
    pub fn new(chord: [f64; 2], braces: &[f64]) -> Self {
        let braces = std::array::from_fn(|index| braces.get(index).copied().unwrap_or(0.0));
        Self { chord, braces, is_loaded_through: false, chord_moment: 0.0, equivalent_moments: [0.0; 2] }
    }

    /// With the magnitude of the chord's moment at the joint, and the
    /// [equivalent uniform moment](crate::MomentDiagram::equivalent_moment) of the chord's member behind it and ahead.
    #[must_use]
    pub fn with_chord_moments(self, at_joint: f64, equivalent: [f64; 2]) -> Self {
        Self { chord_moment: at_joint.abs(), equivalent_moments: equivalent.map(f64::abs), ..self }
    }

    /// The force that would compress all of the chord as much as its most compressed face, behind the joint and ahead.
    #[inline]
    pub(super) fn face_compression(&self, chord: &Tube) -> [f64; 2] {
        self.chord.map(|force| self.chord_moment * chord.area_over_modulus - force)
    }

    /// Says that what the braces do not balance passes through the chord, to a load on its far face. Otherwise the
    /// chord takes that away in shear.
    #[must_use]
    pub fn loaded_through(self) -> Self {
        Self { is_loaded_through: true, ..self }
    }
}

/// A straight chord with its braces.
#[derive(Clone, Copy, Debug)]
pub struct Joint<'a> {
    pub(super) chord: Tube,
    /// The members of the chord, behind the joint and ahead of it.
    pub(super) spans: [Option<Tube>; 2],
    pub(super) braces: &'a [Brace],
}

impl<'a> Joint<'a> {
    /// `chord` has the member behind the joint and that ahead, which must be of one section. A chord that ends here
    /// has only one, and is checked as if it ran on.
    ///
    /// `None` unless there is a chord, with up to three braces on one face in ascending order of their angles, or one
    /// on each face.
    #[inline]
    pub fn new(chord: [Option<Tube>; 2], braces: &'a [Brace]) -> Option<Self> {
        let first = chord[0].or(chord[1])?;
        let is_one_section = chord[1].is_none_or(|ahead| ahead.is_same_section(&first));
        (is_one_section && Self::covers(braces.iter().map(|brace| brace.angle))).then_some(Self {
            chord: first,
            spans: chord,
            braces,
        })
    }

    /// Whether the rules cover braces at these angles.
    #[inline]
    pub fn covers(angles: impl ExactSizeIterator<Item = f64> + Clone) -> bool {
        let on_first_face = angles.clone().filter(|&angle| angle > 0.0).count();
        let is_on_one_face = on_first_face == 0 || on_first_face == angles.len();
        let has_pattern = if is_on_one_face { angles.clone().map(f64::abs).is_sorted() } else { angles.len() == 2 };
        (1..=MOST_BRACES).contains(&angles.len())
            && has_pattern
            && angles.map(f64::abs).all(|angle| angle > 0.0 && angle < PI)
    }

    /// Whether it has a brace on each face.
    pub(super) fn is_crossing(&self) -> bool {
        matches!(self.braces, [first, second] if (first.angle > 0.0) != (second.angle > 0.0))
    }
}
