//! Does a study's runs.

mod lockstep;
mod runner;
mod schedule;

pub use runner::Tally;
