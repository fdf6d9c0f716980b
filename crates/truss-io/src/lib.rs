#![doc = include_str!("../README.md")]

mod choices;
mod description;
mod direction;
mod document;
mod drawing;
pub mod export;
mod fault;
mod import;
mod log;
mod nearby;
mod places;
pub mod point;
mod suggestion;
mod syntax;
mod tables;
mod text;
mod units;

pub use description::{
    Allowance, Catalog, Combination, Connection, Description, DisplacementLimit, DistinctSizes, FrequencyLimit, Group,
    GyrationRule, Id, LateralRestraints, LineLoad, Load, LoadCase, Mass, Material, Member, Misfit, Move, Node,
    PartialFactors, Section, Settlement, ShapeVariable, StressLimit, Support, Temperature, UnitNames,
};
pub use document::Document;
pub use fault::{Error, Fault};
pub use import::{BlankTables, Import};
pub use syntax::Format;
pub use units::Units;

pub use direction::Direction;
pub use document::DocumentParts;
pub use drawing::{DrawnMember, to_dxf};
pub use fault::printable;
pub use import::is_export;
pub use log::{Log, Place};
pub use nearby::Tree;
pub use places::{Part, Places};
pub use suggestion::{listed, suggestion};
pub use tables::{Located, has_extension, read_sections};
pub use text::read_text;
pub use units::{GRAVITY, Quantity, USUAL_DENSITIES, USUAL_MODULI, rounded};
