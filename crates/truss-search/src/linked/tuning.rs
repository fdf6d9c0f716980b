//! The tuning values of the search with links.

// Starts and changes.

/// A start's sizes are near one level, which is drawn from between these shares of their ranges.
pub const LEVELS: [f64; 2] = [0.15, 0.7];
/// The deviation of the logarithm of a size about a start's level, or about its value in a change.
pub const SIZE_SPREAD: f64 = 0.4;
/// Optima often lie on a bound, so a position is drawn from this share of its range beyond each, and then put on
/// it.
pub const BEYOND_BOUNDS: f64 = 0.15;
/// A later start has each part with a chance from between this and 1.
pub const LEAST_DENSITY: f64 = 0.3;
/// The fewest and the most discrete sizes that are chosen afresh at a time.
pub const FREED: [usize; 2] = [3, 12];
/// Among many more capped sizes than this, a change of one by itself does little.
pub const FEW: usize = 8;
/// The deviation of a position's step, as a share of its range, is drawn from between these.
pub const POSITION_STEPS: [f64; 2] = [0.03, 0.5];
/// A relaxation leads most starts and changes to the same design, which on coarse lists need not be the best.
/// Without one they end anywhere, and that pays among few sizes. So it is skipped with at most this chance, and
/// less among more.
pub const UNRELAXED_CHANCE: f64 = 0.5;
/// The chance that parts which are switched on take their least size, and not that of another part.
pub const LEAST_SIZE_CHANCE: f64 = 0.3;
/// A list of up to this many values is coarse: a relaxation says little of which is best.
pub const COARSE_UP_TO: u64 = 12;

// Attempts.

/// In a relaxed layout, a size may fall to this share of its least value.
pub const VANISHING: f64 = 0.02;
/// The chance that a relaxation lets sizes vanish. A shape that is fitted to parts which then cannot go is a poor
/// one.
pub const VANISHING_CHANCE: f64 = 0.6;
/// The nodes that any branch and bound may search.
pub const LEAST_NODES: usize = 10;
/// The nodes that each discrete variable adds.
pub const NODES_PER_SIZE: usize = 6;
/// The analyses that any search of real variables alone may take.
pub const LEAST_ANALYSES: usize = 10;
/// The analyses that each real variable adds.
pub const ANALYSES_PER_REAL: usize = 4;
/// The deviation of the logarithm of the random factor on each loss, when relaxed sizes are sorted into classes.
pub const CLUSTERING_NOISE: f64 = 0.6;
/// On a coarse list, relaxed sizes that are close may round far apart. So a few are sometimes rounded before they
/// are sorted into classes.
pub const ROUNDING_FIRST_CHANCE: f64 = 0.3;
/// The deviation of the logarithm of the random factor on each part's place in the order of pruning.
pub const PRUNING_NOISE: f64 = 0.3;
/// A part has vanished below a share of its least size that is drawn from between this and 1.
pub const LEAST_VANISHING_THRESHOLD: f64 = 0.1;

// Branch and bound.

/// A relaxation is solved once its next step promises less than this share of the objective.
pub const SOLVED: f64 = 5e-5;
/// The most iterations on one relaxation.
pub const MOST_ITERATIONS: usize = 25;
/// The iterations that each variable adds at the root.
pub const ROOT_ITERATIONS_PER_VARIABLE: usize = 4;
/// A relaxation that ends with more violation than this is taken to have no feasible point.
pub const NEARLY_FEASIBLE: f64 = 0.01;
/// A forecast may be too high by this many times the gain that it promises.
pub const DOUBT: f64 = 1.0;
/// How far a forecast may be too high, in promised gains, from a start that may be far from the result.
pub const COLD_DOUBT: f64 = 20.0;

// Following a start.

/// A start is exhausted after this many changes in a row without a gain, for each choice that the problem has.
pub const PATIENCE_PER_CHOICE: usize = 3;
/// No start gets more changes in a row without a gain.
pub const MOST_PATIENCE: usize = 200;
/// A change to a feasible design must gain this share of the objective.
pub const LEAST_GAIN: f64 = 1e-6;
/// A change to an infeasible design must remove this share of the violation.
pub const LEAST_REPAIR: f64 = 0.01;
/// A smaller gain than this is kept, but earns no more changes.
pub const NOTABLE_GAIN: f64 = 1e-4;
/// A start's stint ends this long after its last gain, as a share of a run's usual effort.
pub const STINT: f64 = 0.05;
/// A start lags if it is behind the best by more than this share of the objective.
pub const LAG: f64 = 0.005;
/// The stint of a start that lags ends this long after its last gain.
pub const LAGGING_STINT: f64 = 0.02;
/// The stint of a start that lags lasts no longer than this in all.
pub const LONGEST_LAGGING_STINT: f64 = 0.08;
