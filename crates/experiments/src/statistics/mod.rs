//! Statistics of runs. Nothing here knows of studies or files.

mod comparison;
mod order;
mod summary;

pub use comparison::Comparison;
pub(crate) use comparison::{Sample, compare_pairs};
pub(crate) use order::{feasible_objectives, quantile, sorted_objectives};
pub use summary::Summary;
