//! Statistics of runs. Nothing here knows of studies or files.

mod comparison;
mod measure;
mod order;
mod profile;
mod summary;

pub use comparison::Comparison;
pub(crate) use comparison::{Sample, compare_pairs};
pub(crate) use measure::Baseline;
pub use measure::Measure;
pub(crate) use order::{feasible_objectives, quantile, sorted_objectives};
pub use profile::{Profile, Scale};
pub use summary::Summary;
