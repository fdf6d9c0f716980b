//! A search as a set of independent runs: its options, its schedule and its outcome.

mod meter;
mod options;
mod outcome;
mod schedule;
mod search;
mod size_curve;
mod state;

pub(crate) use meter::Meter;
pub use options::{Event, Interrupt, Observer, Options};
pub use outcome::Outcome;
pub(crate) use schedule::{Halt, Schedule, thread_pool};
pub use search::{CappedMass, Search, StopReason};
pub(crate) use size_curve::Sweep;
pub use size_curve::with_cap;
pub use state::seed_to_go_on;
pub(crate) use state::{Run, Settings, problem};
