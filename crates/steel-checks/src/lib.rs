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
pub use checks::beam::BeamResistance;
pub use checks::builder::MemberChecksBuilder;
pub use checks::member_checks::{MemberChecks, Resistance, Utilization};
pub use codes::{Code, Imperfection, PartialFactors};
pub use error::{Objection, SectionError, SectionFault, SettingError};
pub use member::{
    BeamForces, BySide, ConnectedPart, Connection, Detailing, FlangeSide, InPlane, Lengths, MemberForces,
    MomentDiagram, Side,
};
pub use section::{
    AngleDetails, BucklingCurve, Catalog, Classification, CrossSection, Flanged, Forming, GyrationRule, Section,
    SectionBuilder, SectionProperties, Shape,
};
pub use units::{Unit, Units};
pub use working::{Dimension, Step};
