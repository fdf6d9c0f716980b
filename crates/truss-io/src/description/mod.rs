//! A truss as plain data: the model file, field for field.
//!
//! The names under `serde(rename)` may stand before a record's bracket in RON, so they are part of the format. So are
//! the order of the fields and the rule that empty ones are not written: checkpoints of format 1 hold a hash of the
//! JSON.

mod actions;
mod allowance;
mod catalog;
mod connection;
mod factors;
mod geometry;
mod group;
mod id;
mod limits;
mod loads;
mod material;
mod restraints;
mod setters;
mod shape;
mod truss;
mod unit_names;
mod version;

pub use actions::{LineLoad, Misfit, PointLoad, Settlement, Temperature};
pub use allowance::Allowance;
pub use catalog::{Catalog, Section};
pub use connection::Connection;
pub use geometry::{Member, Node, Support};
pub use group::{Group, GyrationRule, StressLimit};
pub use id::Id;
pub use limits::{DisplacementLimit, DistinctSizes, FrequencyLimit};
pub use loads::{Combination, Load, LoadCase, Mass};
pub use material::{Material, PartialFactors};
pub use restraints::LateralRestraints;
pub use shape::{Move, ShapeVariable};
pub use truss::Description;
pub use unit_names::UnitNames;
pub(crate) use version::{VERSION, unreadable_version};
