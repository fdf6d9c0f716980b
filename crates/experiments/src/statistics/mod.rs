//! Statistics of runs. Nothing here knows of studies or files.

mod comparison;
mod measure;
mod order;
mod profile;
mod summary;

pub(crate) use comparison::compare_pairs;
pub use comparison::{Comparison, TestOutcomes};
pub(crate) use measure::Baseline;
pub use measure::Measure;
pub(crate) use order::{feasible_objectives, quantile, sorted_objectives};
pub use profile::{Profile, Scale};
pub use summary::Summary;
