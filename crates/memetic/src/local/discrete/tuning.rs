//! The tuning values of the search over discrete variables.

// Move limits.

/// A small model is solved nearly exactly, so a step that fails is the model's fault. The move limit then shrinks
/// fast, and a few failures in a row end the search.
pub(super) const NARROWING_IF_SMALL: Narrowing = Narrowing { after_gain: 0.95, after_failure: 0.6, patience: 4 };
/// A large model is solved only roughly, so a single step says little and the limit shrinks steadily.
pub(super) const NARROWING_IF_LARGE: Narrowing = Narrowing { after_gain: 0.85, after_failure: 0.85, patience: 14 };
/// Below this move limit a large design is only repaired, since many changes at once defeat the model.
pub(super) const REPAIR_BELOW: f64 = 0.12;
/// A narrower move limit ends a search that keeps gaining by ever less, as one with real variables may.
pub(super) const LAST_MOVE_LIMIT: f64 = 1e-4;
/// While a variable with loose bounds runs away from 0 and gains by it, the move limit doubles up to this.
pub(super) const RUNAWAY_MOVE_LIMIT: f64 = 4.0;
/// A real variable's finite difference, as a share of its range. It is wide enough to show the curvature.
pub(super) const REAL_DIFFERENCE: f64 = 1e-3;

// The values on offer.

/// A real variable gets choices at these shares of the way to each end of its window.
pub(super) const GRID: [f64; 4] = [0.1, 0.3, 0.6, 1.0];
/// This many neighbours on each side are always offered, or a coarse catalogue would leave no move.
pub(super) const NEAREST: f64 = 2.0;
/// Values are offered one by one up to this distance, and ever further apart beyond.
pub(super) const DENSE_UP_TO: f64 = 32.0;
/// A variable with more values than this is as good as real, and they are spread out from the start.
pub(super) const DENSE_COUNT: u64 = 1024;
/// The factor from one distance to the next, where values are spread out.
pub(super) const SPREADING: f64 = 1.6;

// Enumeration.

/// Up to this many columns a model is solved by enumeration; beyond, by pricing alone.
pub const ENUMERATED_UP_TO: usize = 40;
/// The solutions that are listed. The model is inexact, so the runner-up is worth an evaluation too.
pub(super) const WANTED: usize = 2;
/// The first pass's gap is the widest halved this many times, and once more for every two columns, since more
/// columns put more solutions within a gap.
pub(super) const BASE_HALVINGS: usize = 4;
/// The widest gap is never halved more often than this.
pub(super) const MOST_HALVINGS: usize = 11;
/// Work is counted in rows looked at. A node's own overhead is worth about this many.
pub(super) const WORK_PER_NODE: usize = 8;
/// The model is inexact, so designs that it finds only just infeasible are worth evaluating.
pub(super) const LENIENCY: f64 = 1e-4;
/// The work that the enumeration of a whole model may take.
pub(super) const WORK_FOR_WHOLE: usize = 300_000;
/// The work that the enumeration of one part may take.
pub(super) const WORK_FOR_PART: usize = 12_000;
/// The columns in a part.
pub(super) const COLUMNS_IN_A_PART: usize = 4;
/// The affinity of two columns is scaled at random by between this and 1, so that the parts differ from one model to the next.
pub(super) const LEAST_JITTER: f64 = 0.2;

// Pricing. Penalties are in typical costs of one column, for each unit of a scaled row.

/// The rounds for a large model, which has only pricing.
pub(super) const ROUNDS_IF_LARGE: u32 = 60;
/// The rounds for a small model, where pricing merely gives the enumeration a start.
pub(super) const ROUNDS_IF_SMALL: u32 = 10;
/// The most sweeps in which to become feasible afterwards.
pub(super) const MOST_REPAIR_SWEEPS: usize = 12;
/// The first penalty, which lets the costs lead.
pub(super) const FIRST_PENALTY: f64 = 0.3;
/// The last penalty, which lets the rows lead.
pub(super) const LAST_PENALTY: f64 = 300.0;
/// The penalty of a repair, so high that no saving pays for any violation.
pub(super) const REPAIR_PENALTY: f64 = 1e12;
/// The share of the usual update that a multiplier gets, since discrete moves overshoot.
pub(super) const MULTIPLIER_STEP: f64 = 0.5;
/// An estimate overlooks rows that the move would start to break, so the best few are tried exactly.
pub(super) const EXACT_TRIES: usize = 3;

/// How the move limit changes from step to step.
pub(super) struct Narrowing {
    /// The factor on it after a step that gains.
    pub after_gain: f64,
    /// The factor on it after any other step.
    pub after_failure: f64,
    /// The failures in a row that end the search.
    pub patience: u32,
}
