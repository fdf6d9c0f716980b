//! The tuning values of a descent, and of the coordinates and finite differences that its methods share.

// The choice of method.

/// Beyond this many sizes of a structure, a dense quadratic programme costs more than it saves.
pub const SQP_UP_TO: usize = 60;
/// Problems other than structures are not nearly separable, and get dense matrices up to this many variables, or
/// about 200 MB.
pub(crate) const DENSE_UP_TO: usize = 2000;
/// The first move limit for discrete variables, from a point that may be far from any optimum.
pub const WIDE_MOVE_LIMIT: f64 = 1.5;
/// The first move limit from a good point, whose neighbourhood should not be left at once.
pub const NARROW_MOVE_LIMIT: f64 = 0.3;

// Coordinates.

/// Over a narrower ratio of its bounds, a variable's logarithm is nearly linear anyway.
pub(super) const LOGARITHMIC_FROM: f64 = 4.0;
/// A variable that starts at 0 is logarithmic down to about this share of its upper bound, and linear below.
pub(super) const LOGARITHMIC_DOWN_TO: f64 = 1e-4;
/// A variable with loose bounds is given a range of this many times its size.
pub(super) const RANGE_PER_SIZE: f64 = 4.0;
/// The range of a variable with loose bounds is renewed when it is wrong by this factor.
pub(super) const OUTGROWN: f64 = 3.0;
/// Up to this ratio of its bounds, a positive variable's logarithm is a good coordinate from end to end.
pub(super) const LOGARITHMIC_UP_TO: f64 = 1e15;
/// The relative step of a forward difference: a little above the square root of the precision.
pub(super) const DIFFERENCE: f64 = 6e-8;
/// Near 0 a linear variable is taken to have this share of its range for its size.
pub(super) const LEAST_SIZE: f64 = 0.01;
/// The longest difference, as a share of the range. It matters for a narrow range far from 0.
pub(super) const LONGEST_DIFFERENCE: f64 = 1e-5;

// Batches of finite differences.

/// Points in one batch, which bounds the memory when there are thousands of variables and constraints.
pub(super) const BATCH: usize = 64;
/// Only the inequalities nearest their limits get a row: this many for each variable. About one of them can be
/// active, and a step may reach the others.
pub(super) const ROWS_PER_VARIABLE: usize = 3;
/// The rows that are kept beyond those for the variables.
pub(super) const SPARE_ROWS: usize = 60;
