#![doc = include_str!("../README.md")]

mod choices;
mod description;
#[doc(hidden)]
mod direction;
mod document;
mod drawing;
#[doc(hidden)]
mod export;
mod fault;
mod import;
#[doc(hidden)]
mod log;
#[doc(hidden)]
mod nearby;
#[doc(hidden)]
mod picture;
#[doc(hidden)]
mod places;
#[doc(hidden)]
mod point;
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

/// Shared with the workspace's other crates, and no part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::direction::Direction;
    pub use crate::document::DocumentParts;
    pub use crate::export::{
        DrawnMember, OutputTable, Value, is_export, model_tables, tables_from_csv, to_csv, to_dxf, to_workbook,
    };
    pub use crate::fault::printable;
    pub use crate::log::{Log, Place};
    pub use crate::nearby::Tree;
    pub use crate::picture::{Arrow, Bar, Joint, LegendEntry, Picture};
    pub use crate::places::{Part, Places};
    pub use crate::suggestion::{listed, suggestion};
    pub use crate::tables::{Located, has_extension, read_sections};
    pub use crate::text::read_text;
    pub use crate::units::{GRAVITY, Quantity, USUAL_DENSITIES, USUAL_MODULI, rounded};

    pub mod point {
        pub use crate::point::{Point, cross, distance, dot, longest_side, minus, squared_length, unit};
    }
}
