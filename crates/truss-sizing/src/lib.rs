#![doc = include_str!("../README.md")]

// Data flows one way: `check` turns a description into a `structure` with its `variables`,
// `objective` and `joints`, which together are a `variant`. Its `limits` make it a `problem`, and give a `design` its
// `results`, from which `output` makes tables and scenes.
mod check;
mod design;
mod joints;
mod limits;
mod migrate;
mod model;
mod objective;
pub mod output;
mod problem;
mod results;
mod structure;
mod variables;
mod variant;

pub use design::Design;
pub use model::{Import, Model};
pub use output::{Coloring, Drawing, Export};
pub use problem::SizingProblem;
pub use results::{
    Analysis, CaseResult, Governing, GroupResult, JointMember, JointResult, LargeDisplacementResult, LimitResult,
    MemberGeometry, MemberResult, NodeGeometry, NodeResult, ShapeValue, WorkedStep,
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
        PartialFactors, PointLoad, Section, Settlement, ShapeVariable, StressLimit, Support, Temperature, UnitNames,
    };
}
pub use truss_fem::offer_thread;
