#![doc = include_str!("../README.md")]

mod buckling;
mod builder;
mod catalog;
mod check;
mod codes;
mod connection;
mod designation;
mod error;
mod hollow;
pub mod joint;
mod lengths;
mod member;
mod moments;
mod properties;
mod rolled;
mod section;
mod section_builder;
mod shape;
mod thickness;
mod units;
mod wall;
mod working;

pub use builder::MemberChecksBuilder;
pub use catalog::Catalog;
pub use check::{BySide, Check, Side};
pub use codes::{Code, PartialFactors};
pub use connection::{ConnectedPart, Connection};
pub use error::{Objection, SectionError, SectionFault, SettingError};
pub use lengths::{InPlane, Lengths};
pub use member::{CrossSection, MemberChecks, Resistance};
pub use section::{BucklingCurve, GyrationRule, Section};
pub use section_builder::SectionBuilder;
pub use shape::{Flanged, Shape};
pub use units::{Unit, Units};
pub use working::{Dimension, Step};
