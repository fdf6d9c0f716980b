#![doc = include_str!("../README.md")]

mod error;
mod manifest;
mod merge;
mod recipe;
mod record;
mod report;
mod results;
mod running;
mod shard;
mod solver;
mod statistics;
mod store;
mod study;
mod task;
mod validation;

pub use error::Error;
pub use merge::{Merge, Merged};
pub use recipe::Recipe;
pub use record::Run;
pub use report::{Reference, Report};
pub use results::Results;
pub use running::Tally;
pub use shard::Shard;
pub use solver::Solver;
pub use statistics::{Comparison, Measure, Profile, Scale, Summary, TestOutcomes};
pub use study::Study;
pub use task::Task;
pub use trussopt_output::Table;
pub use trussopt_solvers::{
    BuiltIn, GeneticRecipe, HandlerRecipe, MemeticRecipe, SearchMethod, SearchRecipe, describe_names,
};
