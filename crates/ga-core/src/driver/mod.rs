//! The ask/tell driver, the trait of the algorithms that it drives, and what a run reports.

mod agreement;
mod algorithm;
mod given;
mod handover;
mod optimizer;
mod outcome;
mod stop;

pub use agreement::Agreement;
pub use algorithm::{Algorithm, Batch, Context, Step};
pub use handover::Handover;
pub use optimizer::{Optimizer, Request};
pub use outcome::{Improvement, Outcome, Progress, Solution, StopReason};
pub use stop::Stop;
