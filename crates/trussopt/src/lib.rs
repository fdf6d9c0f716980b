#![doc = include_str!("../README.md")]

mod checkpoint;
mod error;
mod file_kind;
mod meter;
mod optimize;
mod options;
// Shared with the Python package, and no part of the API.
#[cfg(feature = "program")]
#[doc(hidden)]
pub mod program;
mod report;
mod resume;
mod run;
mod schedule;
mod search;
mod size_curve;

pub use error::{CheckpointFault, Error};
pub use file_kind::FileKind;
pub use ga_core::Agreement;
pub use optimize::{Outcome, optimize};
pub use options::{Event, Options};
pub use report::Report;
pub use search::{Search, StopReason};
pub use size_curve::{CappedMass, with_cap};
pub use truss_sizing::description::*;
pub use truss_sizing::{
    Analysis, BlankTables, CaseResult, Check, Coloring, Design, Drawing, Error as ModelError, Export, Fault, Format,
    Governing, GroupResult, Id, Import, LimitResult, MemberGeometry, MemberResult, Model, NodeGeometry, NodeResult,
    ShapeValue, Units, WorkedStep,
};
