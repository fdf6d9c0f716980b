#![doc = include_str!("../README.md")]

mod driver;
mod error;
pub mod genetic;
mod migrate;
mod problem;
mod random;
mod space;
pub mod structured;

pub use driver::{
    Agreement, Algorithm, Batch, Context, Handover, Improvement, Optimizer, Outcome, Progress, Request, Solution, Step,
    Stop, StopReason,
};
pub use error::Error;
pub use problem::{FnProblem, Problem};
pub use random::Random;
pub use space::{Evaluation, Sample, Space, Subject, Variable, Violation};
pub use structured::{Basis, Coupling, Row, RowBuilder, Sensitivities};
