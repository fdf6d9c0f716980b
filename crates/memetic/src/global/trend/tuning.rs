//! The tuning values of the search for a trend.

/// Points in one batch.
pub const BATCH: usize = 64;
/// The points that a fit takes for each of its terms.
pub const POINTS_PER_TERM: usize = 20;
/// Each box has this share of the last one's width.
pub const SHRINKING: f64 = 0.7;
/// The boxes that follow each other.
pub const ROUNDS: u32 = 5;
/// Curvatures are the least certain part of a fit, so each goes this far toward their mean.
pub const POOLING: f64 = 0.5;
/// No curvature is taken as less than this share of the mean curvature's size.
pub const LEAST_OF_MEAN: f64 = 0.3;
/// The least curvature also gets this share of the gradient's length.
pub const LEAST_OF_GRADIENT: f64 = 0.01;
