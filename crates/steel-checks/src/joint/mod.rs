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
mod loaded;
mod parts;
mod range;
mod record;
mod rectangular_chord;
mod round_chord;
mod tube;

pub use design::JointDesign;
pub use parts::{Brace, Forces, Joint, MOST_BRACES};
pub use record::{JointCheck, JointType, Mode};
pub use tube::Tube;
