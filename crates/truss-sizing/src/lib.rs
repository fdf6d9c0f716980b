#![doc = include_str!("../README.md")]

mod analysis;
mod catalog;
mod checks;
mod compile;
mod design;
mod doubts;
mod drawing;
mod fault;
mod file;
mod input;
mod linearize;
mod model;
mod problem;
mod section;
mod units;

pub use analysis::{
    Analysis, CaseResult, Governing, GroupResult, LimitResult, MemberGeometry, MemberResult, NodeGeometry, NodeResult,
};
pub use checks::{Check, WorkedStep};
pub use design::{Design, Format};
pub use drawing::{Coloring, Drawing};
pub use fault::{Error, Fault};
pub use file::Id;
pub use input::import::Import;
pub use model::Model;
pub use problem::SizingProblem;
pub use units::Units;
// Shared with the workspace's programs, and no part of the API.
#[doc(hidden)]
pub use {fault::suggestion, input::text::read_text};
