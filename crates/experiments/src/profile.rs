use crate::statistics::{objectives, quantile};
use crate::{Results, Summary};

/// The axis along which a profile is integrated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// `τ`.
    Linear,
    /// `log₁₀ τ`.
    Logarithmic,
}

/// What a study's solvers are compared on.
///
/// For the four objectives the cost is `max(f − f*, 0) + δ`, with `f*` the best known value and `δ` the target's
/// distance from it. Unlike a ratio of objectives, that is sound whatever their sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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
}

impl std::fmt::Display for Measure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(
            ["best", "median", "mean", "worst", "evaluations to best", "success performance"][*self as usize],
        )
    }
}

/// Performance profiles (Dolan and Moré, 2002): for each solver, the share of problems that it solves within a
/// factor `τ` of the cheapest solver's cost.
///
/// ```
/// use experiments::{Profile, Scale};
/// let profile = Profile::new(&[vec![Some(1.0), Some(6.0)], vec![Some(3.0), None]]);
/// assert_eq!(profile.share(1, 3.0), 0.5);
/// assert_eq!(profile.area(0, 4.0, Scale::Linear), 3.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// Each solver's finite ratios, sorted.
    pub(crate) ratios: Vec<Vec<f64>>,
    problems: usize,
}

impl Profile {
    /// Takes each solver's cost on each problem. One that is absent, or not positive and finite, is a failure.
    /// A failure never counts for its solver, and a problem is dropped only if every solver failed on it.
    pub fn new(costs: &[Vec<Option<f64>>]) -> Self {
        let cost = |solver: &Vec<Option<f64>>, problem: usize| {
            solver.get(problem).copied().flatten().filter(|cost| *cost > 0.0 && cost.is_finite())
        };
        let problems = 0..costs.iter().map(Vec::len).max().unwrap_or(0);
        let least: Vec<_> = problems
            .filter_map(|problem| {
                Some((problem, costs.iter().filter_map(|solver| cost(solver, problem)).reduce(f64::min)?))
            })
            .collect();
        let ratios = costs.iter().map(|solver| {
            let mut ratios: Vec<f64> = least
                .iter()
                .filter_map(|&(problem, least)| Some((cost(solver, problem)? / least).min(1e300)))
                .collect();
            ratios.sort_by(f64::total_cmp);
            ratios
        });
        Self { ratios: ratios.collect(), problems: least.len() }
    }

    /// The number of problems that some solver solved.
    pub fn problems(&self) -> usize {
        self.problems
    }

    /// Twice the largest finite ratio, so that the worst result still earns more area than a failure.
    pub fn limit(&self) -> f64 {
        2.0 * self.ratios.iter().flatten().fold(1.0, |largest, ratio| ratio.max(largest))
    }

    fn mean(&self, solver: usize, term: impl Fn(f64) -> f64) -> f64 {
        self.ratios.get(solver).into_iter().flatten().fold(0.0, |sum, &ratio| sum + term(ratio))
            / self.problems.max(1) as f64
    }

    /// `ρ(τ)` of the solver at this index.
    pub fn share(&self, solver: usize, tau: f64) -> f64 {
        self.mean(solver, |ratio| f64::from(ratio <= tau))
    }

    /// The exact area under `ρ` from 1 to `limit`. Areas compare only within one profile.
    pub fn area(&self, solver: usize, limit: f64, scale: Scale) -> f64 {
        self.mean(solver, |ratio| if scale == Scale::Linear { limit - ratio } else { (limit / ratio).log10() }.max(0.0))
    }

    /// Each solver's area on the logarithmic scale up to [`limit`](Self::limit), over the largest.
    pub fn scores(&self) -> Vec<f64> {
        let areas: Vec<f64> =
            (0..self.ratios.len()).map(|solver| self.area(solver, self.limit(), Scale::Logarithmic)).collect();
        let largest = areas.iter().fold(f64::MIN_POSITIVE, |largest, area| area.max(largest));
        areas.iter().map(|area| area / largest).collect()
    }
}

impl Results {
    /// The profiles of the solvers, in their order, over all problems.
    pub fn profile(&self, measure: Measure) -> Profile {
        let baselines: Vec<_> = self.manifest.problems.iter().map(|problem| self.baseline(problem)).collect();
        let costs = self.solvers().map(|solver| {
            let costs = self.problems().zip(&baselines).map(|(problem, baseline)| {
                let runs = self.runs_of(problem, solver);
                let summary = Summary::of(runs, u64::MAX)?;
                let objective = match measure {
                    Measure::Best => summary.best,
                    Measure::Median => quantile(&objectives(runs, u64::MAX), 0.5),
                    Measure::Mean => summary.mean,
                    Measure::Worst => summary.worst,
                    Measure::EvaluationsToBest => return summary.mean_evaluations_to_best,
                    Measure::SuccessPerformance => return summary.success_performance,
                };
                objective.zip(*baseline).map(|(objective, (best, tolerance))| (objective - best).max(0.0) + tolerance)
            });
            costs.collect()
        });
        Profile::new(&costs.collect::<Vec<_>>())
    }
}
