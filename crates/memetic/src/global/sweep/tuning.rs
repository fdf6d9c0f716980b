//! The tuning values of the sweep.

/// The search of a variable begins with this many points spread over its range.
pub const FIRST_POINTS: u32 = 8;
/// The search of a categorical variable tries about this many of its values at most.
pub const MOST_CATEGORIES: u32 = 64;
/// The search of a variable ends with this many points.
pub const MOST_POINTS: usize = 80;
/// The search of a variable ends with this many points if they show only one valley.
pub const POINTS_IN_ONE_VALLEY: usize = 24;
/// The gain hoped for is the median height over a power of ten, whose exponent is drawn from between these.
pub const GAIN_DECADES: [f64; 2] = [1.0, 4.0];
