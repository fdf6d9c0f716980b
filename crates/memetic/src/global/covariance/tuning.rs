//! The tuning values of covariance adaptation.

// Populations and deviations.

/// No population is larger.
pub const LARGEST_POPULATION: f64 = 2000.0;
/// A population is no larger than lets the budget last this many generations.
pub const FEWEST_GENERATIONS: f64 = 50.0;
/// The generations that each variable adds to the fewest.
pub const GENERATIONS_PER_VARIABLE: f64 = 5.0;
/// Once no real variable has a wider deviation, a valley has been chosen and the population shrinks.
pub const NARROW: f64 = 0.02;
/// The size that the population shrinks to in a valley, in usual populations.
pub const NARROW_POPULATION: f64 = 5.0;
/// The factor by which the population shrinks in each generation in a valley.
pub const SHRINKING: f64 = 0.9;
/// A random start keeps this share of the range from each bound.
pub const BORDER: f64 = 0.1;
/// A wider deviation than this share of the way between the bounds would only sample its mirror images.
pub const WIDEST_DEVIATION: f64 = 0.35;
/// A discrete variable keeps up to this many steps of deviation, or it would freeze (Marty et al., 2024).
pub const LEAST_DISCRETE_DEVIATION: f64 = 0.2;

// Restarts. Populations are in multiples of the usual one, and deviations are shares of each range.

/// The first run is small, which is quickest where there is one optimum.
pub const FIRST_POPULATION: f64 = 2.0;
/// Only a large population sees through ruggedness. The second wide run has this, and each later one twice the
/// last.
pub const LARGE_POPULATION: f64 = 8.0;
/// The population of a close run, which starts at the best point.
pub const CLOSE_POPULATION: f64 = 5.0;
/// The first deviation of a wide run.
pub const WIDE_DEVIATION: f64 = 0.12;
/// The first deviation of a close run is between this and a tenth of it.
pub const CLOSE_DEVIATION: f64 = 0.03;
/// The close runs that a wide one earns.
pub const CLOSE_PER_WIDE: f64 = 0.25;
/// The close runs that follow a wide one which found no valley, and so showed that there is no trend to follow.
pub const CLOSE_PER_LOST: f64 = 4.0;
/// A close run that leads counts as only this much of one.
pub const LEADING_CLOSE: f64 = 0.5;

// The distribution and its bounds.

/// The covariance is factorised again once so much of it has been replaced, over the number of variables.
pub const STALE: f64 = 0.1;
/// Within this of a bound a real variable slows down to it, so that an optimum there is a smooth minimum.
pub const BEND: f64 = 0.02;
/// Where bounds are loose, a run still goes no further than this, since a Lagrangian may have no minimum.
pub const FURTHEST: f64 = 10.0;

// The augmented Lagrangian.

/// Divides each update of a multiplier.
pub const DAMPING: f64 = 5.0;
/// A penalty grows while its term is below this many changes of the Lagrangian for each variable.
pub const TERM_PER_CHANGE: f64 = 10.0;
/// A penalty also grows while its constraint is further from its limit than this many of its own changes.
pub const DISTANCE_PER_CHANGE: f64 = 5.0;
/// The first penalty, in spreads of the objective over the square of the constraint's spread.
pub const FIRST_PENALTY: f64 = 10.0;

// The end of a run. The pace is the number of variables over the population.

/// A run has settled if its values stay close for the first number of generations, plus the second times the pace.
pub const SETTLING: [f64; 2] = [5.0, 10.0];
/// Values are close if they differ by this share of their size.
pub const SETTLED: f64 = 1e-13;
/// Values are also close if they differ by this share of their lag behind the record, which the run will not make
/// up.
pub const HOPELESS: f64 = 0.1;
/// Progress is judged on spans of the first number of generations, plus the second times the pace.
pub const STAGNATING: [f64; 2] = [20.0, 30.0];
/// Such a span is at least this share of the run.
pub const LEAST_SPAN: f64 = 0.1;
/// Progress is judged only once in this many generations, since that takes a sort.
pub const JUDGED_ONE_IN: usize = 10;
