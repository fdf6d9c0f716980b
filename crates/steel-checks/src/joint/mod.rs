//! Welded joints of hollow sections in a plane truss, to chapter 7 of EN 1993-1-8:2005 with AC:2009.
//!
//! Forces are in the unit of stress times the square of the unit of length, and tension is positive.
//!
//! ```
//! use steel_checks::joint::{Brace, Forces, Joint, JointType, Mode};
//! use steel_checks::{Code, MemberChecks, Section, Units};
//!
//! let units = Units::MILLIMETRES;
//! let checks = MemberChecks::builder(210_000.0, &units).with_code(Code::EN1993, 355.0).build()?;
//! let tube = |name| checks.tube(&Section::named(name, &units).unwrap(), 2000.0).unwrap();
//!
//! let (chord, diagonal) = (tube("CHS 168.3x8"), tube("CHS 88.9x5"));
//! let braces = [45.0_f64, 135.0].map(|degrees| Brace::new(diagonal, degrees.to_radians()));
//! let joint = Joint::new([Some(chord), Some(chord)], &braces).unwrap();
//! let design = joint.design(&[Forces::new([100e3, 524e3], &[-300e3, 300e3])]);
//! assert_eq!((design.joint_type, design.mode, design.eccentricity), (JointType::K, Mode::ChordFace, 0.0));
//! assert!(design.utilization < 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chord_bending;
mod design;
mod layout;
mod load_paths;
mod range;
mod record;
mod rectangular_chord;
mod round_chord;
mod tube;

use std::f64::consts::PI;

pub use design::JointDesign;
pub use record::{JointCheck, JointType, Mode};
pub use tube::Tube;

/// A KT joint has the most.
#[doc(hidden)]
pub const MOST_BRACES: usize = 3;

/// A member that is welded to a chord.
#[derive(Clone, Copy, Debug)]
pub struct Brace {
    tube: Tube,
    angle: f64,
    /// Of the angle to the chord's axis.
    sin: f64,
    /// Its sign says which way along the chord the brace leans.
    cos: f64,
}

impl Brace {
    /// `angle` is in radians from the chord ahead of the joint: from 0 to π on one face, and from 0 to −π on the other.
    pub fn new(tube: Tube, angle: f64) -> Self {
        let (sin, cos) = libm::sincos(angle.abs());
        Self { tube, angle, sin, cos }
    }

    /// The length of chord that it covers.
    fn footprint(&self) -> f64 {
        self.tube.height / self.sin
    }
}

/// The forces at a joint in one combination.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Forces {
    chord: [f64; 2],
    braces: [f64; MOST_BRACES],
    is_loaded_through: bool,
}

impl Forces {
    /// Those in the chord behind the joint and ahead of it, and in each brace.
    pub fn new(chord: [f64; 2], braces: &[f64]) -> Self {
        let braces = std::array::from_fn(|index| braces.get(index).copied().unwrap_or(0.0));
        Self { chord, braces, is_loaded_through: false }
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
    chord: Tube,
    /// The members of the chord, behind the joint and ahead of it.
    spans: [Option<Tube>; 2],
    braces: &'a [Brace],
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
    #[doc(hidden)]
    pub fn covers(angles: impl ExactSizeIterator<Item = f64> + Clone) -> bool {
        let on_first_face = angles.clone().filter(|&angle| angle > 0.0).count();
        let is_on_one_face = on_first_face == 0 || on_first_face == angles.len();
        let has_pattern = if is_on_one_face { angles.clone().map(f64::abs).is_sorted() } else { angles.len() == 2 };
        (1..=MOST_BRACES).contains(&angles.len())
            && has_pattern
            && angles.map(f64::abs).all(|angle| angle > 0.0 && angle < PI)
    }

    /// Whether it has a brace on each face.
    fn is_crossing(&self) -> bool {
        matches!(self.braces, [first, second] if (first.angle > 0.0) != (second.angle > 0.0))
    }
}
