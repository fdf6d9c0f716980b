//! The tuning values of the portfolio.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::numerics::Interval;

// The searches' shares of the budget, before any credit for gains.

/// The share of restarts, against which the others are measured.
pub(super) const RESTART_SHARE: f64 = 1.0;
/// The share of annealing, which gets most of the effort where it is open.
pub(super) const ANNEALING_SHARE: f64 = 16.0;
/// The share of hops.
pub(super) const HOP_SHARE: f64 = 0.5;
/// The share of evolution on a problem that is not rugged.
pub(super) const EVOLUTION_SHARE: f64 = 0.2;
/// The shares on a problem without constraints, where covariance adaptation is the strongest.
pub(super) const UNCONSTRAINED: Shares = Shares {
    evolution: Share { plain: EVOLUTION_SHARE, rugged: 1.0 },
    adaptation: Share { plain: 1.5, rugged: 50.0 },
    sweep: Share { plain: 0.05, rugged: 8.0 },
    trend: Share { plain: 0.03, rugged: 1.0 },
};
/// The shares on a problem with constraints, where evolution and the trend are the strongest.
pub(super) const CONSTRAINED: Shares = Shares {
    evolution: Share { plain: EVOLUTION_SHARE, rugged: 30.0 },
    adaptation: Share { plain: 0.05, rugged: 1.0 },
    sweep: Share { plain: 0.05, rugged: 0.5 },
    trend: Share { plain: 0.03, rugged: 10.0 },
};
/// The share of hops on a black box with discrete variables. Only a hop changes those and then fits the real ones
/// to them. Its rugged part goes with the square of the ruggedness.
pub(super) const HOP_AMONG_CHOICES: Share = Share { plain: 2.0, rugged: 20.0 };
/// Added to covariance adaptation's share where no restart converges. Its rugged part goes with the square.
pub(super) const ROUGH_ADAPTATION: Share = Share { plain: 2.0, rugged: 40.0 };
/// Sweeps and trends pay soon or never, so each result without a gain adds this to what their shares are divided
/// by.
pub(super) const FADING: f64 = 1.5;
/// The evaluations that a slow search must have earned before its first turn: about one batch.
pub(super) const ADVANCE: f64 = 50.0;
/// Hops wait for this many starts, so that there is a point worth leaving from.
pub(super) const STARTS_BEFORE_HOPS: usize = 2;
/// Evolution and sweeps wait for this many starts, so that the ruggedness can be judged.
pub(super) const STARTS_BEFORE_EVOLUTION: usize = 4;
/// A trend takes hundreds of evaluations before it shows anything, by when a few more restarts have often found the
/// optimum.
pub(super) const STARTS_BEFORE_TRENDS: usize = 8;

// Gains, and the end of a run on a black box.

/// A feasible result is a gain if it differs from the record by more than this, relative to its size.
pub(super) const LEAST_GAIN: f64 = 1e-6;
/// A result this close to the best point confirms it. A descent may stop a little short, so this is wider.
pub(super) const CONFIRMING: f64 = 10.0 * LEAST_GAIN;
/// Restarts that end this close count as the same optimum. It is wide, since hopeless restarts are cut short.
pub(super) const SAME_OPTIMUM: f64 = 1e-3;
/// Objectives below this share of the first one are as good as 0, where relative differences mean nothing.
pub(super) const NEGLIGIBLE: f64 = 1e-6;
/// A random point may be absurdly bad, so its objective counts for no more than this.
pub(super) const LARGEST_FIRST_SCALE: f64 = 1e3;
/// An infeasible result is a gain if it has less than this share of the record's violation.
pub(super) const VIOLATION_GAIN: f64 = 0.9;
/// How much of its credit for a gain a search keeps through one result without.
pub(super) const CREDIT_KEPT: f64 = 0.7;
/// The ruggedness is judged on this many of the latest restarts.
pub(super) const RECENT_RESTARTS: usize = 24;
/// The ruggedness counts this many more restarts as having agreed, lest the first few make every problem seem
/// rugged.
pub(super) const PRIOR_RESTARTS: usize = 4;
/// This many restarts miss an optimum that draws 1 in 15 of them less than once in 10,000 runs.
pub(super) const RESTART_PATIENCE: u32 = 140;
/// An adaptation that lags is cut short, so it takes this many to count as one evolution.
pub(super) const ADAPTATIONS_PER_EVOLUTION: u32 = 3;
/// This many evolutions without a gain excuse the restarts, which get few turns on a rugged problem.
pub(super) const GLOBAL_IN_PLACE_OF_RESTARTS: u32 = 5;
/// A record found again this often is trusted after one evolution without a gain.
pub(super) const ENOUGH_CONFIRMATIONS: u32 = 4;
/// A record that has not been found again often enough is trusted after this many evolutions without a gain.
pub(super) const GLOBAL_PATIENCE: u32 = 8;
/// Where the first optimum is not the best, the next few seldom are. So these starts do not seek the last digits.
pub(super) const UNSETTLED_STARTS: Range<usize> = 1..24;
/// Once this share of the budget is spent, any start may seek the last digits.
pub(super) const UNSETTLED_BUDGET: f64 = 0.05;
/// Once the record has been found again this often, any start may seek the last digits.
pub(super) const SETTLING_CONFIRMATIONS: u32 = 2;

// The end of a run with sensitivities.

/// A budget beyond this raises a rule's patience, its most work and its most evaluations in proportion.
pub(super) const USUAL_BUDGET: f64 = 100_000.0;
/// Giving up without a feasible point is the worse failure, so that takes this many starts whatever they cost.
pub(super) const STARTS_WHILE_INFEASIBLE: usize = 3;
/// An evaluation is taken to cost this share of an analysis with sensitivities.
pub(super) const EVALUATION_SHARE: f64 = 0.1;
/// A step with a dense Hessian takes this much work for the cube of its variables.
pub(super) const DENSE_STEP: f64 = 0.125;
/// A gain of this share of the objective shows that the search has not settled.
pub(super) const NOTABLE_GAIN: f64 = 1e-4;
/// The rule for real variables.
pub const OVER_REALS: Rule = Rule {
    least_agreeing: 3,
    ample_agreeing: 3,
    starts: 6,
    evaluations: 1000,
    ample_work: 1e8,
    work: 8e5,
    work_ratio: 1.25,
    patience: 1200.0,
    most_work: 5e8,
    most_evaluations: 15_000.0,
};
/// The rule for discrete variables. Their optima are many, and the best often draws few starts.
pub const OVER_CHOICES: Rule = Rule {
    least_agreeing: 5,
    ample_agreeing: 12,
    starts: 5,
    evaluations: 3000,
    ample_work: 1e8,
    work: 1e6,
    work_ratio: 2.0,
    patience: 15_000.0,
    most_work: 1.5e9,
    most_evaluations: 15_000.0,
};

// Starts and hops.

/// Of the points that the caller gives, this many of the best get a descent.
pub(super) const MOST_GIVEN: usize = 32;
/// With more variables, unrelated random values make a start that no smooth model describes. All then start near
/// one common level, as do those of a black box at every other start.
pub(super) const INDEPENDENT_UP_TO: usize = 60;
/// The common level of a start is drawn from between these shares of each range.
pub(super) const LEVELS: [f64; 2] = [0.15, 0.3];
/// How far a variable strays above the common level, as a share of its range.
pub(super) const LEVEL_SPREAD: f64 = 0.02;
/// The chance that a start which draws its scaling makes positive variables logarithmic.
pub(super) const LOG_POSITIVE_CHANCE: f64 = 0.4;
/// The chance that it makes all variables linear. The remaining starts also make those from 0 logarithmic.
pub(super) const LINEAR_CHANCE: f64 = 0.35;
/// An annealing starts with all genes near a common share of their ranges, drawn from between these.
pub(super) const ANNEALING_LEVELS: [f64; 2] = [0.4, 0.8];
/// How far a gene strays from that level, as a share of its range.
pub(super) const ANNEALING_SPREAD: f64 = 0.1;
/// A range of this many times a variable's least size may or may not tell of its scale.
pub(super) const WIDE: f64 = 1e4;
/// The chance that a start takes such a wide range as no bound at all.
pub(super) const WIDE_AS_LOOSE_CHANCE: f64 = 0.3;
/// A variable with loose bounds starts within this many sizes of the best point, times a random power of ten.
pub(super) const LOOSE_REACH: f64 = 2.0;
/// The mean exponent of that power of ten.
pub(super) const MEAN_DECADES: f64 = 0.5;
/// The greatest exponent of that power of ten.
pub(super) const MOST_DECADES: f64 = 2.0;
/// A loose range up to this may still be meant as it stands.
pub(super) const MEANT_UP_TO: f64 = 1e15;
/// The chance that a start is drawn from all of such a range.
pub(super) const MEANT_CHANCE: f64 = 0.25;
/// The most variables that a hop changes.
pub(super) const MOST_HOP_CHANGES: usize = 3;
/// The standard deviation of a hop's step in a real variable, as a share of its range.
pub(super) const HOP_DEVIATION: f64 = 0.15;

// Hops that recombine optima.

/// The most optima that are kept.
pub(super) const MOST_OPTIMA: usize = 25;
/// Optima whose objectives differ by less than this share are taken as one.
pub(super) const SAME_ELITE: f64 = 1e-5;
/// The share of hops that recombine, once there are enough optima.
pub(super) const RECOMBINING: f64 = 0.75;
/// The optima that it takes to recombine.
pub(super) const FEWEST_OPTIMA: usize = 4;

// The tournament of annealed designs.

/// An attempt that gains less than this share of the objective has failed.
pub(super) const LEAST_MATCH_GAIN: f64 = 1e-4;
/// This many failed attempts in a row end a first match.
pub(super) const FIRST_PATIENCE: f64 = 2.0;
/// The factor on the patience for each match won. Below 2, new starts keep a share of the effort.
pub(super) const PATIENCE_GROWTH: f64 = 1.6;
/// The chance that an attempt takes a region from the loser. Otherwise it reheats one.
pub(super) const EXCHANGE_CHANCE: f64 = 0.7;
/// A region's least share of the variables.
pub(super) const SMALLEST_SHARE: f64 = 0.1;
/// The greatest share of the variables that is taken from the loser.
pub(super) const LARGEST_EXCHANGE: f64 = 0.6;
/// The greatest share of the variables that is reheated.
pub(super) const LARGEST_REHEAT: f64 = 0.4;
/// The fewest variables in a region.
pub(super) const SMALLEST_REGION: usize = 4;
/// Where the schedule is taken up after an exchange, which needs only its seam mended.
pub(super) const AFTER_EXCHANGE: Interval = Interval { lower: 0.8, upper: 0.95 };
/// Where the schedule is taken up for a reheated region.
pub(super) const AFTER_REHEAT: Interval = Interval { lower: 0.0, upper: 0.4 };

/// A search's share of the budget.
pub(super) struct Share {
    pub plain: f64,
    /// Added at a ruggedness of 1. It goes with the fourth power, so a few stray optima add little.
    pub rugged: f64,
}

pub(super) struct Shares {
    pub evolution: Share,
    pub adaptation: Share,
    pub sweep: Share,
    pub trend: Share,
}

/// What it takes for a run with sensitivities to end. Work is in the unit of [`Effort`](super::Effort).
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Rule {
    /// This many starts must agree, and one more for each that does not. Where starts scatter, a few agree by chance.
    pub least_agreeing: usize,
    /// This many agreeing starts are enough, however many disagree.
    pub ample_agreeing: usize,
    /// Most starts may agree on a local optimum, so a run makes this many even so.
    pub starts: usize,
    /// For the same reason it makes this many evaluations.
    pub evaluations: u64,
    /// This much work stands in for those starts and evaluations, where they are dear.
    pub ample_work: f64,
    /// The least work of any run, which lengthens only runs of a fraction of a second.
    pub work: f64,
    /// The least work in all, over the work until the last notable gain.
    pub work_ratio: f64,
    /// After this many evaluations a feasible run stops waiting for its starts to agree.
    pub patience: f64,
    /// The work after which a run gives up. On a truss, 5e7 takes about a second.
    pub most_work: f64,
    /// The evaluations after which a run gives up.
    pub most_evaluations: f64,
}
