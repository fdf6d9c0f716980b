#![doc = include_str!("../README.md")]

mod check;
mod checks;
mod codes;
mod error;
pub mod joint;
mod member;
mod section;
mod units;
mod working;

pub use check::Check;
pub use checks::builder::MemberChecksBuilder;
pub use checks::member_checks::{MemberChecks, Resistance, Utilization};
pub use codes::{Code, PartialFactors};
pub use error::{Objection, SectionError, SectionFault, SettingError};
pub use member::connection::{ConnectedPart, Connection};
pub use member::forces::{BySide, MemberForces, Side};
pub use member::lengths::{InPlane, Lengths};
pub use section::builder::SectionBuilder;
pub use section::catalog::Catalog;
pub use section::definition::{BucklingCurve, CrossSection, Section};
pub use section::flanged::Flanged;
pub use section::gyration::GyrationRule;
pub use section::properties::SectionProperties;
pub use section::shape::Shape;
pub use units::{Unit, Units};
pub use working::{Dimension, Step};
