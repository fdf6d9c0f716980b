//! The tuning values of the descent with a diagonal Hessian.

// The steps. Move limits are in scaled coordinates.

/// The widest move limit at the start.
pub const FIRST_LIMIT: f64 = 0.5;
/// The widest move limit at the end.
pub const LAST_LIMIT: f64 = 1e-3;
/// The widest move limit shrinks by this in each iteration, which brings the search to an end in about 110.
pub const COOLING: f64 = 0.945;
/// The most iterations, which leaves about 30 after the cooling in which to become feasible.
pub const MOST_ITERATIONS: usize = 140;
/// A step shorter than this skips the rest of the cooling.
pub const CONVERGED_STEP: f64 = 0.1 * LAST_LIMIT;
/// The factor on the move limit of a variable that turns back, and so is oscillating.
pub const SHRINK: f64 = 0.6;
/// The factor on the move limit of any other variable.
pub const GROWTH: f64 = 1.3;
/// No move limit falls below this share of the widest, so that no variable is frozen.
pub const NARROWEST_SHARE: f64 = 0.1;
/// The factor on all move limits after a failed evaluation.
pub const RETREAT: f64 = 0.5;
/// The margin, in squares of the widest move limit, since a linearisation's error grows with the square of the
/// step.
pub const MARGIN: f64 = 0.3;
/// At the end the margin grows by this many times the distance to the furthest limit, until a point is feasible.
pub const EXTRA_MARGIN_PER_DISTANCE: f64 = 1.5;
/// The move limits are this many extra margins at least, which leaves room to get there.
pub const LIMIT_PER_EXTRA_MARGIN: f64 = 4.0;
/// This share of a typical slope is added to each, so that a variable without one has a finite compliance.
pub const SLOPE_FLOOR: f64 = 0.03;
/// The cap on each multiplier, in lengths of the objective's gradient.
pub const LARGEST_MULTIPLIER: f64 = 5.0;

// The dual ascent.

/// The most sweeps over the rows for one step.
pub const MOST_SWEEPS: usize = 150;
/// Most rows are slack and stay so. They are looked at only once in this many sweeps.
pub const FULL_SWEEP_EVERY: usize = 5;
/// Each multiplier moves this much further than would meet its row, which speeds up coupled rows.
pub const OVER_RELAXATION: f64 = 1.3;
/// The ascent ends when a full sweep moves no row by more than this share of the margin.
pub const DUAL_TOLERANCE: f64 = 0.03;
