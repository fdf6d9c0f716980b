//! The tuning values of the search by products. The annealing's schedules were tuned on a generated roof, a tower and a
//! braced wall.

use memetic::numerics::Schedule;

// Both methods.

/// After its schedule, a search has this many rounds in which to become feasible.
pub const MOST_ROUNDS_OVER: u32 = 25;
/// This share of the mean cost is added to each variable's, so that no move is free.
pub const COST_FLOOR: f64 = 0.08;
/// The random steps that measure each limit's compliance in a round.
pub const PROBES: usize = 2;
/// The share of earlier rounds in the estimate of a compliance.
pub const COMPLIANCE_KEPT: f64 = 0.6;
/// A limit that no change of the design's own size moves by more than this cannot be steered.
pub const LEAST_SENSITIVITY: f64 = 1e-6;
/// The cap on each multiplier, in multiples of the objective. It makes a limit that is out of reach a mere penalty.
pub const LARGEST_MULTIPLIER: f64 = 5.0;

// The descent over real variables.

/// The rounds of its schedule.
pub const STEPPING_ROUNDS: u32 = 64;
/// The widest move limit, in the logarithm of a variable.
pub const WIDEST_MOVE_LIMIT: Schedule = Schedule { first: 0.5, last: 2e-3 };
/// The stiffness of the penalties. It rises as the steps shrink, so that the multipliers keep up.
pub const STEPPING_STIFFNESS: Schedule = Schedule { first: 5.0, last: 1000.0 };
/// The margin, in squares of the widest move limit, since a linearisation's error grows with the square of the
/// step.
pub const STEPPING_MARGIN: f64 = 0.2;
/// After the schedule the margin grows by this share of the worst violation, until a design is feasible.
pub const EXTRA_MARGIN_PER_VIOLATION: f64 = 0.7;
/// The updates of the multipliers for one step.
pub const UPDATES: usize = 5;
/// The descents before each update.
pub const DESCENTS: usize = 4;
/// The curvature that other variables' limits are taken to add to a variable's, in its cost and the stiffness.
pub const CROSS_CURVATURE: f64 = 0.3;
/// Limits without an owner come in crowds that act alike, such as the deflections of one bay, so each is softer.
pub const SOFTNESS_WITHOUT_OWNER: f64 = 0.5;

// The annealing of variables with lists. Energies are in each variable's own cost.

/// The rounds of its schedule.
pub const ANNEALING_ROUNDS: u32 = 32;
/// The sweeps on one model.
pub const SWEEPS: usize = 24;
/// The temperature. Sizes first dither about the continuous optimum, and then freeze.
pub const TEMPERATURE: Schedule = Schedule { first: 0.012, last: 0.0007 };
/// The stiffness of the quadratic penalty on a limit that has an owner.
pub const STIFFNESS: Schedule = Schedule { first: 0.5, last: 0.32 };
/// The stiffness of the quadratic penalty on any other limit.
pub const STIFFNESS_WITHOUT_OWNER: Schedule = Schedule { first: 0.18, last: 0.8 };
/// The weight of a linear penalty that only a limit's owner feels. No other penalty ends a slight violation that
/// takes a whole step of the list to mend, so it rises until such a step pays.
pub const HINGE: Schedule = Schedule { first: 0.6, last: 8.0 };
/// The weight on the square of each move, which keeps the variables from all answering one price too strongly.
pub const INERTIA: Schedule = Schedule { first: 0.16, last: 2.0 };
/// The multiple of the usual update that the multiplier of a limit with an owner gets.
pub const MULTIPLIER_STEP: Schedule = Schedule { first: 1.0, last: 2.0 };
/// The move limit of real variables. A descent finishes them.
pub const REAL_MOVE_LIMIT: Schedule = Schedule { first: 0.65, last: 0.03 };
/// After the schedule no saving pays for a violation of a variable's own limits.
pub const QUENCH_HINGE: f64 = 1e6;
/// From this progress on no size may fall, so that the repairs come to an end.
pub const ONLY_GROWTH_FROM: f64 = 1.4;
/// How far a variable with a list may move on one model, as a share of its value.
pub const MOVE_LIMIT: f64 = 0.6;
/// The chance that a variable may move in a sweep.
pub const SHARE_MOVING: f64 = 0.35;
/// The model's error grows with the square of the step from its centre. That is charged so, in a variable's cost.
pub const CAUTION: f64 = 0.7;
/// A choice that is this many temperatures above the best is passed over without a draw.
pub const HOPELESS_RISE: f64 = 8.0;
/// Limits without an owner are aimed at from this far inside.
pub const MARGIN: f64 = 2e-4;
/// The multiple of the usual update that the multiplier of a limit without an owner gets.
pub const STEP_WITHOUT_OWNER: f64 = 1.5;
/// In a quench each sweep multiplies the multiplier of a violated limit by this.
pub const QUENCH_GROWTH: f64 = 1.008;
/// A sweep overshoots if the limits resist it with more than this share of what the inertia does.
pub const OVERSHOOT: f64 = 0.4;
/// What a sweep that overshoots adds to the logarithm of the damping.
pub const DAMPING_RISE: f64 = 0.3;
/// What any other sweep takes from it.
pub const DAMPING_FALL: f64 = 0.1;
