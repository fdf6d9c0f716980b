//! Shares a budget among local and global searches, and says when they have done enough.
//!
//! A *turn* is a descent from one of the `starts`, an annealing for the `tournament`, or one batch of the `explorers`.
//! The `allocation` gives each `search` its turns, the `consensus` compares their results, and the `effort` ends a run
//! that has sensitivities.

mod allocation;
mod consensus;
mod effort;
mod elite;
mod explorers;
mod profile;
mod search;
mod starts;
mod tournament;
pub mod tuning;
mod turns;

pub use consensus::{Consensus, StartId};
pub use effort::{Effort, analysis_work};
pub use tuning::Rule;
pub use turns::Portfolio;
