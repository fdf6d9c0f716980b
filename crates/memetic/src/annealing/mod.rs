//! Search over discrete variables where the problem offers sensitivities: annealing on a separable model that is
//! renewed as it goes, and recombination of the results.
//!
//! `search` is one annealing. In each round it builds a `landscape` and takes a `walk` on it, as hot and as strict as
//! the `schedule` says. `tournament` pairs off the results, and exchanges a `region` between them.

mod landscape;
mod region;
mod schedule;
mod search;
mod tournament;
mod walk;

pub(crate) use search::Annealing;
pub(crate) use tournament::Tournament;
