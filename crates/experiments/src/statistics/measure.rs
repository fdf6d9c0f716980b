//! What a solver's runs on a problem cost, for a performance profile.

use std::fmt;

use super::order::{quantile, sorted_objectives};
use super::summary::Summary;
use crate::record::{AT_END, Run};

/// Without a target, errors below this share of the best value count as none. CEC 2006 uses the same number.
const DEFAULT_TOLERANCE: f64 = 1e-4;

/// What a study's solvers are compared on.
///
/// For the four objectives the cost is `max(f − f*, 0) + δ`, with `f*` the best known value and `δ` the target's
/// distance from it. Unlike a ratio of objectives, that is sound whatever their sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The best feasible run.
    Best,
    /// The median of all runs, with infeasible ones last.
    Median,
    /// The mean of the feasible runs.
    Mean,
    /// The worst feasible run.
    Worst,
    /// The mean evaluation at which a run found its result. It rewards early stagnation.
    EvaluationsToBest,
    /// The success performance.
    SuccessPerformance,
}

impl Measure {
    /// Every measure.
    pub const ALL: &[Self] =
        &[Self::Best, Self::Median, Self::Mean, Self::Worst, Self::EvaluationsToBest, Self::SuccessPerformance];

    /// The cost of one solver's runs on one problem. `None` is a failure.
    pub(crate) fn cost(self, runs: &[Run], baseline: Option<Baseline>) -> Option<f64> {
        let summary = Summary::of(runs, AT_END)?;
        let error = |objective: Option<f64>| Some(baseline?.error(objective?));
        match self {
            Self::Best => error(summary.best),
            Self::Median => error(quantile(&sorted_objectives(runs, AT_END), 0.5)),
            Self::Mean => error(summary.mean),
            Self::Worst => error(summary.worst),
            Self::EvaluationsToBest => summary.mean_evaluations_to_best,
            Self::SuccessPerformance => summary.success_performance,
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Best => "best",
            Self::Median => "median",
            Self::Mean => "mean",
            Self::Worst => "worst",
            Self::EvaluationsToBest => "evaluations to best",
            Self::SuccessPerformance => "success performance",
        })
    }
}

/// What the errors on one problem are measured from.
#[derive(Clone, Copy)]
pub(crate) struct Baseline {
    best: f64,
    /// The size below which errors count as none.
    pub tolerance: f64,
}

impl Baseline {
    pub fn new(best: f64, target: Option<f64>) -> Self {
        let tolerance = match target {
            Some(target) if target > best => target - best,
            _ => DEFAULT_TOLERANCE * best.abs().max(1.0),
        };
        Self { best, tolerance }
    }

    /// Always positive, so that it has ratios and a logarithm.
    pub fn error(self, objective: f64) -> f64 {
        (objective - self.best).max(0.0) + self.tolerance
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_positive_whatever_the_sign_of_the_objective() {
        let baseline = Baseline::new(-10.0, Some(-9.5));
        assert_eq!([-11.0, -10.0, -8.0].map(|objective| baseline.error(objective)), [0.5, 0.5, 2.5]);
        assert_eq!(Baseline::new(0.0, Some(0.0)).error(0.0), DEFAULT_TOLERANCE);
    }

    #[test]
    fn infeasible_runs_count_against_the_median_but_not_the_mean() {
        let feasible = Run { trace: vec![(1, 3.0)], ..Run::default() };
        let runs = [feasible, Run::default(), Run::default()];
        let baseline = Some(Baseline::new(1.0, Some(1.5)));
        assert_eq!(Measure::Mean.cost(&runs, baseline), Some(2.5));
        assert_eq!(Measure::Median.cost(&runs, baseline), None);
    }
}
