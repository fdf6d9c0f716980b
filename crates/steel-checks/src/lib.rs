#![doc = include_str!("../README.md")]

mod builder;
mod catalog;
mod check;
mod codes;
mod error;
mod member;
mod moments;
mod section;
mod shape;
mod units;
mod wall;
mod working;

pub use builder::MemberChecksBuilder;
pub use catalog::Catalog;
pub use check::{BySide, Check, Side};
pub use codes::{Code, PartialFactors};
pub use error::{Objection, SectionError, SectionFault, SettingError};
pub use member::{CrossSection, MemberChecks, Resistance};
pub use section::{BucklingCurve, GyrationRule, Section, SectionBuilder};
pub use shape::{Flanged, Shape};
pub use units::{Unit, Units};
pub use working::{Dimension, Step};
