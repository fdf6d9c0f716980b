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
pub mod tuning;
mod window;

pub use candidate::Candidate;
pub use model::table_term;
pub(crate) use model::tabled_variables;
pub use relaxation::multipliers;
pub use search::ModelSearch;
pub use seen::SeenDesigns;
pub use window::{genes_around, genes_within};
