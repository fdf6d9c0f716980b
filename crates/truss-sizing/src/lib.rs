#![doc = include_str!("../README.md")]

mod analysis;
mod assumptions;
mod candidate;
mod design;
mod group;
mod import;
mod joint_results;
mod limits;
mod linearity;
mod memory;
mod model;
pub mod output;
mod problem;
mod results;
mod scales;
mod slack;
mod start;
mod structure;
mod validation;
mod variables;
mod variant;
mod verdict;
mod warnings;

pub use design::Design;
pub use import::Import;
pub use joint_results::{JointMember, JointResult};
pub use model::Model;
pub use output::{Coloring, Drawing, Export};
pub use problem::SizingProblem;
pub use results::{
    Analysis, CaseResult, Governing, GroupResult, LargeDisplacementResult, LimitResult, MemberGeometry, MemberResult,
    NodeGeometry, NodeResult, ShapeValue, WorkedStep,
};
pub use steel_checks::Check;
pub use steel_checks::joint::Mode as JointMode;
pub use truss_io::{BlankTables, Error, Fault, Format, Id, Units};
pub use truss_io::{has_extension, printable, read_text, suggestion};
/// The plain types from which a program builds a [`Model`].
pub mod description {
    pub use truss_io::{
        Allowance, Catalog, Combination, Connection, Description, DisplacementLimit, DistinctSizes, FrequencyLimit,
        Group, GyrationRule, LateralRestraints, LineLoad, Load, LoadCase, Mass, Material, Member, Misfit, Move, Node,
        PartialFactors, Section, Settlement, ShapeVariable, StressLimit, Support, Temperature, UnitNames,
    };
}
pub use truss_fem::offer_thread;
