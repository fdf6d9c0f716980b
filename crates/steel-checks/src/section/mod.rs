//! Cross-sections: their shapes, the properties that follow from those, their names and the bundled catalogues.

mod builder;
mod catalog;
mod definition;
mod designation;
mod flanged;
mod gyration;
pub(crate) mod hollow;
mod lists;
mod moments;
mod profile;
mod properties;
pub(crate) mod rolled;
mod shape;
mod shear;
mod skew;
mod wall;

pub use builder::SectionBuilder;
pub use catalog::Catalog;
pub use definition::{BucklingCurve, Classification, CrossSection, Section};
pub use flanged::Flanged;
pub use gyration::GyrationRule;
pub(crate) use hollow::Corners;
pub use hollow::Forming;
pub(crate) use profile::Profile;
pub(crate) use properties::Axis;
pub use properties::SectionProperties;
pub use rolled::AngleDetails;
pub use shape::Shape;
pub(crate) use shear::ShearPlates;
pub(crate) use skew::Skew;
pub(crate) use wall::{Element, Wall, exceeds};
