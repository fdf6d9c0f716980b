//! Search over discrete variables where the problem offers sensitivities: annealing on a separable model that is
//! renewed as it goes.
//!
//! `search` is one annealing. In each round it builds a `landscape` and takes a `walk` on it, as hot and as strict as
//! the schedule says. It may begin by exchanging or reheating a `region` of a good design.

mod landscape;
mod region;
mod search;
mod tuning;
mod walk;

pub(crate) use search::{Annealing, Change};
