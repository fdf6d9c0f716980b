#![doc = include_str!("../README.md")]

mod choices;
mod description;
mod diagnostic;
mod direction;
mod document;
mod dxf;
pub mod export;
mod import;
mod nearby;
pub mod point;
mod syntax;
mod tables;
mod text;
mod units;

pub use description::{
    Allowance, Catalog, Combination, Connection, Description, DisplacementLimit, DistinctSizes, FrequencyLimit, Group,
    GyrationRule, Id, LateralRestraints, LineLoad, Load, LoadCase, Mass, Material, Member, Misfit, Move, Node,
    PartialFactors, PointLoad, Section, Settlement, ShapeVariable, StressLimit, Support, Temperature, UnitNames,
};
pub use diagnostic::{Error, Fault, Log, Message, Part, Place, Places, listed, printable, suggestion};
pub use direction::Direction;
pub use document::Document;
pub use dxf::{DrawnMember, to_dxf};
pub use import::{BlankTables, FromDocument, Import, ImportAs, is_export};
pub use nearby::Tree;
pub use syntax::Format;
pub use tables::{Located, has_extension, read_sections};
pub use text::read_text;
pub use units::{GRAVITY, Quantity, USUAL_DENSITIES, USUAL_MODULI, Units, rounded};
