//! The tuning values of the annealing.

use crate::numerics::Schedule;

// The schedule. It begins so soft that sizes dither about the continuous optimum, and ends so strict that no
// violation pays.

/// The temperature, as a share of a variable's cost.
pub const TEMPERATURE: Schedule = Schedule { first: 0.06, last: 0.0005 };
/// The stiffness of the quadratic penalty, in a row's price for each unit of its sensitivity.
pub const STIFFNESS: Schedule = Schedule { first: 0.15, last: 100.0 };
/// The weight of the linear penalty on a row with a table, in the row's price. No other penalty ends a slight
/// violation that takes a whole step of the table to mend.
pub const HINGE: Schedule = Schedule { first: 0.15, last: 20.0 };

// Rounds, and the trust in a model.

/// The rounds that the whole schedule takes. Many short annealings, recombined, beat one long one.
pub const ROUNDS: f64 = 25.0;
/// The rounds that the whole schedule would take at the pace of an annealing after a change.
pub const ROUNDS_AFTER_CHANGE: f64 = 12.0;
/// The sweeps on one model, which take about as long as a truss takes to give it.
pub const SWEEPS_PER_ROUND: u32 = 28;
/// A quench that has not come to rest after this many rounds is given up.
pub const MOST_QUENCH_ROUNDS: u32 = 8;
/// From this progress on, variables outside a reheated region may adapt to it.
pub const ALL_MOVE_FROM: f64 = 0.9;
/// The move limit of real variables. A descent finishes them.
pub const REAL_MOVE_LIMIT: Schedule = Schedule { first: 0.65, last: 0.03 };
/// A candidate must promise this share of the objective.
pub const LEAST_PROMISE: f64 = 1e-7;
/// Straying from a model's centre is charged this many times the error expected of it. Without that, a walk seeks
/// out the moves that the model gets wrong.
pub const CAUTION: f32 = 1.5;
/// The share of each new measurement in the expected error.
pub const ERROR_LEARNING: f32 = 0.3;
/// One measurement of the error counts for at most this many times the expected error.
pub const LARGEST_SURPRISE: f32 = 3.0;
/// A measurement may always differ by this much more, so that an expected error of 0 can grow.
pub const LEAST_SURPRISE: f32 = 0.1;

// The model.

/// How far a discrete variable may move on one model, as a share of its value.
pub const MOVE_LIMIT: f64 = 0.65;
/// A row is left out if it stays met when all variables move by about this many move limits, at random.
pub const REACH: f64 = 4.0;
/// A temperature in proportion to each variable's cost would freeze all at once, and a common one would let the
/// cheap ones run wild. It goes with this power of the cost.
pub const HEAT_EXPONENT: f64 = 0.7;

// The walk.

/// The moves tried on a column in each sweep.
pub const TRIES: usize = 2;
/// A rise of this many temperatures is refused without a draw.
pub const HOPELESS_RISE: f32 = 12.0;
/// The share of the usual update that a multiplier gets after a sweep.
pub const STEP: f32 = 0.2;
/// The share of the usual update for a row with a table. It makes the variable dither between neighbouring values.
pub const STEP_WITH_TABLE: f32 = 0.8;
/// In a quench, each sweep multiplies the weight of a violated row by this.
pub const QUENCH_GROWTH: f32 = 1.3;
/// In a quench, each sweep multiplies every row's offset by this.
pub const QUENCH_FADING: f32 = 0.8;
/// A variable that moves no pressed row is still taken to cause this much error, for each unit of its cost.
pub const LEAST_INFLUENCE: f32 = 0.05;
