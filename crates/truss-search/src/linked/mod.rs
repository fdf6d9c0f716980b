//! The search of a problem whose variables are linked: sizes, positions, switches and caps on distinct values.
//!
//! Each start is an `attempt`, followed by more after random `changes` to its best design, until those stop paying. At
//! each of its stages an attempt runs a `local_search` on a `subproblem`. All that is done on the problem's relaxation,
//! so a design counts only once it has been evaluated.

mod attempt;
mod branching;
mod changes;
mod classes;
mod lineages;
mod local_search;
mod problem;
mod pruning;
mod search;
mod subproblem;
mod tuning;

pub(crate) use search::LinkedSearch;
