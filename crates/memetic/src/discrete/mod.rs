//! Local search over integer and catalogue variables: solve a separable model of the problem within move limits,
//! leave out designs already seen, and verify by evaluation.
//!
//! The model has a *column* for each variable, with a *choice* for each value in reach, and a *row* for each
//! constraint. A *solution* gives the index of one choice in each column.

mod candidate;
mod enumerate;
mod model;
mod parts;
mod pricing;
mod relaxation;
mod search;
mod seen;
#[cfg(test)]
mod testing;
mod tied;
mod window;

pub(crate) use model::{LARGE_BEYOND, table_term};
pub(crate) use search::ModelSearch;
pub(crate) use seen::SeenDesigns;
pub(crate) use window::genes_around;
