//! The tuning values of SQP. Lengths are in scaled coordinates.

// Iterations, and their end.

/// The iterations that any search may take. One that takes many more than a few for each variable is crawling.
pub const BASE_ITERATIONS: usize = 60;
/// The iterations that each variable adds, since BFGS needs a few to learn it.
pub const ITERATIONS_PER_VARIABLE: usize = 8;
/// The longest step along any axis. No linearisation is trusted further.
pub const LONGEST_STEP: f64 = 2.0;
/// A predicted gain below this share of the objective ends the search.
pub const CONVERGED: f64 = 1e-11;
/// A longer step than this means a plateau that is worth crossing, however little it gains.
pub const CONVERGED_STEP: f64 = 1e-3;
/// Steps aim this far inside each limit, so that the search ends feasible.
pub const FIRST_MARGIN: f64 = 1e-11;
/// The margin grows by this whenever the search converges on an infeasible point.
pub const MARGIN_GROWTH: f64 = 8.0;
/// A search that is still infeasible with a wider margin has stalled.
pub const LAST_MARGIN: f64 = 1e-6;
/// A step of up to this many margins only adjusts to the margin.
pub const NEGLIGIBLE_MARGINS: f64 = 10.0;
/// A start is hopeless when its lag behind the best point is this many times the gain that it still predicts.
pub const HOPELESS_LAG: f64 = 300.0;
/// A start is judged hopeless only on a step shorter than this, whose prediction can be believed.
pub const HOPELESS_STEP: f64 = 0.05;
/// A start is given up when this many iterations in a row find it hopeless.
pub const HOPELESS_ITERATIONS: u32 = 2;
/// A start may be retracing a known optimum once it predicts a gain below this share of the objective.
pub const RETRACING_GAIN: f64 = 1e-5;
/// A start is retracing the optimum if it also predicts an end no further than this share below it.
pub const RETRACING_LEAD: f64 = 1e-6;
/// A start that has retraced an optimum only has to end feasible, and aims this far inside the limits.
pub const RETRACED_MARGIN: f64 = 3e-5;
/// The most steps that a start takes after it has retraced an optimum.
pub const MOST_RETRACED_STEPS: u32 = 6;
/// A failed line search starts the Hessian afresh, this many times at most.
pub const MOST_RESETS: u32 = 2;
/// The most walls that a search locates. Each costs some tens of evaluations.
pub const MOST_WALL_SEARCHES: u32 = 4;
/// How closely a wall is located.
pub const WALL_RESOLUTION: f64 = 1e-10;

// The Hessian.

/// Powell's damping keeps at least this share of the curvature along a step, and so the matrix positive definite.
pub const LEAST_CURVATURE_KEPT: f64 = 0.2;
/// One step may shrink the whole matrix to no less than this share, since it speaks for one direction only.
pub const LEAST_SELF_SCALING: f64 = 0.5;
/// The first curvature on a linear axis, in lengths of the gradient. It makes the first step half the range long.
pub const FIRST_LINEAR_CURVATURE: f64 = 2.0;
/// The least first curvature on a logarithmic axis, so that one without a slope is not left free.
pub const LEAST_LOGARITHMIC_CURVATURE: f64 = 0.01;
/// Up to this many variables, factorising afresh costs little and gathers no rounding.
pub const REFACTORISED_UP_TO: usize = 60;

// The line search.

/// The factor from a multiplier to its weight. The penalty is exact only with each weight above its multiplier,
/// which is itself an estimate.
pub const PENALTY_SAFETY: f64 = 1.3;
/// Armijo's constant: the share of the predicted decrease that a trial must deliver.
pub const SUFFICIENT_DECREASE: f64 = 0.01;
/// A backtrack keeps at least this share of the step, so that it does not collapse.
pub const SHORTEST_BACKTRACK: f64 = 0.15;
/// A backtrack keeps at most this share of the step, so that it does not stay nearly as long.
pub const LONGEST_BACKTRACK: f64 = 0.5;
/// The share of the step that is kept after a failed evaluation, which leaves nothing to interpolate.
pub const BLIND_BACKTRACK: f64 = 0.3;
/// A line search with more rejected trials has failed.
pub const MOST_FAILURES: u32 = 9;
/// Goldstein's constant: a trial that delivers this share of the predicted decrease is short of the minimum.
pub const STILL_STEEP: f64 = 0.75;
/// A step that is still steep is lengthened by at least this ratio, or not at all.
pub const SHORTEST_EXTENSION: f64 = 1.2;
/// The greatest ratio by which a step is lengthened.
pub const LONGEST_EXTENSION: f64 = 4.0;
/// How often one step may be lengthened.
pub const MOST_EXTENSIONS: u32 = 6;
/// A jump is suspected only once the step has been cut to this share, where a smooth function is nearly linear.
pub const JUMP_BELOW_SHARE: f64 = 0.1;
/// At a jump the objective accounts for this share of the merit's rise, which may otherwise come from a constraint.
pub const JUMP_SHARE_OF_RISE: f64 = 0.5;
/// At a jump the objective's excess stays within this ratio of that at the trial before.
pub const STEADY_EXCESS: std::ops::Range<f64> = 0.9..1.1;
/// A second-order correction is small by nature. One beyond this share of the squared step is not tried.
pub const LARGEST_CORRECTION: f64 = 0.5;
/// At a feasible point the Hessian is started afresh only if the step promised more than this share of the merit.
pub const WORTH_A_RESET: f64 = 1e-8;
/// A step is extended only if no more than this share of its gain comes of moving to the limits.
pub const LARGEST_APPROACH: f64 = 0.1;
/// A trial is projected only if the Lagrangian has fallen by this share of what was predicted.
pub const WORTH_PROJECTING: f64 = 0.05;
/// The most moves of one trial back onto the active limits.
pub const MOST_PROJECTIONS: usize = 6;

// Restoring feasibility.

/// Slacks beyond one for each variable. Each adds a variable to a dense programme, so not every row can have one.
pub const SPARE_SLACKS: usize = 4;
/// The damping is this share of the distance, so that it fades as the limits come near.
pub const DAMPING: f64 = 0.01;
/// The least damping of a step toward the limits.
pub const LEAST_DAMPING: f64 = 1e-10;
/// The greatest damping of a step toward the limits.
pub const MOST_DAMPING: f64 = 0.01;
/// A step that promises to remove less than this share of the squared distance marks a local minimum of it.
pub const LEAST_PROGRESS: f64 = 0.003;

// The last digits.

/// The central differences of successive rounds, in forward ones. The first suits a smooth function, and the others
/// one whose curvature is rough.
pub const CENTRAL_DIFFERENCES: [f64; 3] = [10.0, 0.5, 0.025];
/// Under noise, a central difference spans this many cube roots of the noise's share.
pub const DIFFERENCE_PER_ROOT: f64 = 0.2;
/// No noise makes a central difference longer than this.
pub const LONGEST_DIFFERENCE: f64 = 0.1;
/// A search within this share of the run's best objective may yet beat it.
pub const LEADING: f64 = 1e-7;
/// Noise shrinks with the values, so it is measured again after each round that gained this many times the noise.
pub const NOTABLE_NOISES: f64 = 3.0;
/// The most rounds of refinement.
pub const MOST_ROUNDS: u32 = 12;
/// A leading search that is slow but steady gets its iterations this many more times.
pub const MOST_RENEWALS: u32 = 5;
/// While closing in, a limit that is missed again gets a margin this many times as wide.
pub const CLOSING_MARGIN_GROWTH: f64 = 3.0;
/// While closing in, the margin is at least this share of the last miss.
pub const MARGIN_PER_MISS: f64 = 0.25;
/// The most steps in which to close in on the limits.
pub const MOST_CLOSING_STEPS: u32 = 20;
/// A limit further away than this may be as noisy as it likes.
pub const NEAR_LIMIT: f64 = 0.01;
/// A search that converged in fewer iterations may have seen only the flats of rounded values.
pub const TRUSTED_ITERATIONS: usize = 4;

// Measuring noise, after Moré and Wild (2011).

/// The spacings of the lines. The next is tried while a function changes too little to stand out from its noise.
pub const SPACINGS: [f64; 4] = [3e-8, 1e-5, 3e-4, 1e-2];
/// A function stands out if it changes by this many times its noise.
pub const RESOLVED: f64 = 100.0;
/// Noise is the same on every line. What grows by this from one to the next comes of kinks, and is no noise.
pub const ROUGH: f64 = 15.0;
/// Noise above this share of a function's change spoils forward differences.
pub const NOISY: f64 = 1e-11;
