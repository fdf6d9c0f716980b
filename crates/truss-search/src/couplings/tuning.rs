//! The tuning values of the search among couplings. Work is counted in nodes and in looks at a coupling.

/// Above this move limit, every value of a listed variable is on offer.
pub const WHOLE_LISTS_ABOVE: f64 = 0.5;
/// The work that one pass over the whole model may take.
pub const WORK_FOR_WHOLE: usize = 400_000;
/// The work that the search of one part may take.
pub const WORK_FOR_PART: usize = 10_000;
/// The work that a dive for any solution may take, for each column.
pub const WORK_FOR_DIVE: usize = 3_000;
/// The most dives.
pub const MOST_DIVES: usize = 20;
/// The columns that are free in one part.
pub const COLUMNS_IN_A_PART: usize = 7;
/// The most rounds, in each of which every column is the seed of a part.
pub const MOST_ROUNDS_OF_PARTS: usize = 4;
/// The model holds the forces as they are, so a design that it finds just infeasible may not be. The excess that is
/// let through is drawn from between this and `Coupling::EXACT_UP_TO`, evenly in its logarithm.
pub const LEAST_LENIENCY: f64 = 3e-4;
/// The cheapest design of a model is often just beyond a limit. So from an infeasible centre it aims inside them,
/// by twice the violation and at most this.
pub const WIDEST_MARGIN: f64 = 1e-3;
/// The gaps of the passes, as shares of the objective. A narrow pass is quick, and its result near the best.
pub const GAPS: [f64; 9] = [0.01, 0.025, 0.05, 0.1, 0.17, 0.3, 0.6, 2.0, f64::INFINITY];
/// A longer list is offered only near its present value.
pub const LONGEST_WHOLE_LIST: u64 = 10_000;
/// A fresh look at a coupling costs about as much as this many remembered ones.
pub const WORK_PER_LOOK: usize = 10;
