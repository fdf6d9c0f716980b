#![doc = include_str!("../README.md")]

mod agreement;
mod algorithm;
mod error;
pub mod genetic;
mod handover;
mod optimizer;
mod outcome;
mod problem;
mod random;
mod sample;
mod space;
mod stop;
pub mod structured;
mod variable;

pub use agreement::Agreement;
pub use algorithm::{Algorithm, Batch, Context, Step};
pub use error::Error;
pub use optimizer::{Optimizer, Request};
pub use outcome::{Improvement, Outcome, Progress, Solution, StopReason};
pub use problem::{Evaluation, FnProblem, Problem};
pub use random::Random;
pub use sample::{Sample, Violation};
pub use space::Space;
pub use stop::Stop;
pub use structured::{Basis, Coupling, Row, RowBuilder, Sensitivities, Subject};
pub use variable::Variable;
// Shared with the workspace's other crates, and no part of the API.
#[doc(hidden)]
pub use handover::Handover;
