#![doc = include_str!("../README.md")]

pub mod checkpoint;
#[cfg(feature = "program")]
pub mod cli;
mod error;
mod file_kind;
pub mod forms;
mod optimize;
mod report;
mod run;

pub use error::{CheckpointFault, Error};
pub use file_kind::FileKind;
pub use ga_core::Agreement;
pub use optimize::optimize;
pub use report::Report;
pub use run::{CappedMass, Event, Interrupt, Observer, Options, Outcome, Search, StopReason, with_cap};
pub use truss_sizing::description::*;
pub use truss_sizing::{
    Analysis, BlankTables, CaseResult, Check, Coloring, Design, Drawing, Error as ModelError, Export, Fault, Format,
    Governing, GroupResult, Id, Import, LimitResult, MemberGeometry, MemberResult, Model, NodeGeometry, NodeResult,
    ShapeValue, Units, WorkedStep,
};
