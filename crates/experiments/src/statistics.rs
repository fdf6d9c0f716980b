use statrs::statistics::Statistics;
use statrs::stats_tests::Alternative;
use statrs::stats_tests::mannwhitneyu::{MannWhitneyUMethod, mannwhitneyu};

use crate::{Results, Run};

/// One solver on one problem. The objective's statistics are over the feasible runs, as in the dissertation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// All runs.
    pub runs: usize,
    /// Those that found a feasible point.
    pub feasible_runs: usize,
    /// The least objective.
    pub best: Option<f64>,
    /// The median.
    pub median: Option<f64>,
    /// The mean.
    pub mean: Option<f64>,
    /// The sample standard deviation.
    pub std: Option<f64>,
    /// The greatest.
    pub worst: Option<f64>,
    /// The mean evaluation at which a feasible run found its result.
    pub mean_evaluations_to_best: Option<f64>,
    /// The runs that reached the target.
    pub successes: usize,
    /// Their mean evaluations to it, divided by the rate of success.
    pub success_performance: Option<f64>,
    /// The mean evaluations spent.
    pub mean_evaluations: f64,
}

/// Interpolates between the `sorted` values, which may end in infinities.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> Option<f64> {
    let position = share * sorted.len().checked_sub(1)? as f64;
    let (below, above) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    Some(if below == above { below } else { below + position.fract() * (above - below) })
        .filter(|value| value.is_finite())
}

/// Each run's objective after `evaluations`, sorted, with infinity for one that is not yet feasible.
pub(crate) fn objectives(runs: &[Run], evaluations: u64) -> Vec<f64> {
    let mut values: Vec<f64> =
        runs.iter().map(|run| run.standing_at(evaluations).map_or(f64::INFINITY, |standing| standing.1)).collect();
    values.sort_by(f64::total_cmp);
    values
}

impl Summary {
    pub(crate) fn of(runs: &[Run], evaluations: u64) -> Option<Self> {
        let mut values = objectives(runs, evaluations);
        values.retain(|value| value.is_finite());
        let finite = |value: f64| Some(value).filter(|value| value.is_finite());
        let to_target: Vec<f64> = runs
            .iter()
            .filter_map(|run| run.evaluations_to_target)
            .filter(|&count| count <= evaluations)
            .map(|count| count as f64)
            .collect();
        (!runs.is_empty()).then(|| Self {
            runs: runs.len(),
            feasible_runs: values.len(),
            best: values.first().copied(),
            median: quantile(&values, 0.5),
            mean: finite(values.iter().mean()),
            // Measured from the best, so that nearly equal values lose no digits.
            std: finite(values.iter().map(|value| value - values[0]).std_dev()),
            worst: values.last().copied(),
            mean_evaluations_to_best: finite(
                runs.iter().filter_map(|run| Some(run.standing_at(evaluations)?.0 as f64)).mean(),
            ),
            successes: to_target.len(),
            success_performance: finite(to_target.iter().mean() * runs.len() as f64 / to_target.len() as f64),
            mean_evaluations: runs.iter().map(|run| run.evaluations.min(evaluations) as f64).mean(),
        })
    }
}

/// A two-sided Mann-Whitney test of two solvers' final objectives on one problem.
///
/// Infeasible runs tie for last, and runs that reached the target tie for first.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// One solver.
    pub first: String,
    /// The other.
    pub second: String,
    /// By the normal approximation, corrected for ties and continuity.
    pub p_value: f64,
    /// After Holm's correction over all pairs of solvers on the problem.
    pub adjusted_p_value: f64,
    /// Vargha and Delaney's A: the chance that a run of `first` beats one of `second`, ties counting half.
    pub effect: f64,
}

impl Comparison {
    /// The better solver, if the adjusted p-value is below 0.05.
    pub fn winner(&self) -> Option<&str> {
        (self.adjusted_p_value < 0.05).then_some(if self.effect > 0.5 { &self.first } else { &self.second })
    }
}

/// The p-value and the effect.
fn mann_whitney(first: &[f64], second: &[f64]) -> (f64, f64) {
    let wins: f64 =
        first.iter().flat_map(|a| second.iter().map(move |b| if a == b { 0.5 } else { f64::from(a < b) })).sum();
    let test =
        mannwhitneyu(first, second, MannWhitneyUMethod::AsymptoticInclContinuityCorrection, Alternative::TwoSided);
    // With every value tied the statistic has no variance, and there is no evidence.
    (test.map_or(1.0, |(_, p)| if p < 1.0 { p } else { 1.0 }), wins / (first.len() * second.len()) as f64)
}

fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut adjusted, mut floor) = (vec![0.0; p_values.len()], 0.0_f64);
    for (rank, index) in order.into_iter().enumerate() {
        floor = floor.max(p_values[index] * (p_values.len() - rank) as f64).min(1.0);
        adjusted[index] = floor;
    }
    adjusted
}

impl Results {
    /// Every pair of solvers on `problem`, in the order of the solvers.
    pub fn comparisons(&self, problem: &str) -> Vec<Comparison> {
        let target = self.entry(problem).and_then(|entry| entry.target).unwrap_or(f64::NEG_INFINITY);
        let sample = |solver| {
            objectives(self.runs_of(problem, solver), u64::MAX).into_iter().map(|value| value.max(target)).collect()
        };
        let samples: Vec<(&str, Vec<f64>)> = self
            .solvers()
            .map(|solver| (solver, sample(solver)))
            .filter(|(_, values): &(_, Vec<_>)| !values.is_empty())
            .collect();
        let pairs = samples
            .iter()
            .enumerate()
            .flat_map(|(index, first)| samples[index + 1..].iter().map(move |second| (first, second)));
        let tests = pairs.map(|(first, second)| {
            let (p_value, effect) = mann_whitney(&first.1, &second.1);
            Comparison { first: first.0.into(), second: second.0.into(), p_value, adjusted_p_value: p_value, effect }
        });
        let mut tests: Vec<_> = tests.collect();
        let adjusted = holm(&tests.iter().map(|test| test.p_value).collect::<Vec<_>>());
        tests.iter_mut().zip(adjusted).for_each(|(test, adjusted)| test.adjusted_p_value = adjusted);
        tests
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The p-values are those of SciPy's `mannwhitneyu(…, method="asymptotic")`.
    #[test]
    fn mann_whitney_agrees_with_scipy() {
        let last = f64::INFINITY;
        let (p, effect) = mann_whitney(&[1.0, 2.0, 2.0, 3.0, 5.0, last], &[2.0, 4.0, 6.0, 7.0, last, last, last]);
        assert!((p - 0.109034263356).abs() < 1e-9, "{p}");
        assert!((effect - 32.5 / 42.0).abs() < 1e-15);
        assert_eq!(mann_whitney(&[last; 5], &[last; 5]), (1.0, 0.5));
    }

    #[test]
    fn holm_steps_down_and_never_falls() {
        assert_eq!(holm(&[0.25, 0.0625, 0.1875, 0.875]), [0.5625, 0.25, 0.5625, 0.875]);
    }

    #[test]
    fn quantiles_interpolate_and_give_up_among_failures() {
        assert_eq!(quantile(&[1.0, 2.0, 4.0, 8.0], 0.5), Some(3.0));
        assert_eq!(quantile(&[1.0, 2.0, f64::INFINITY], 0.5), Some(2.0));
        assert_eq!(quantile(&[1.0, f64::INFINITY], 0.5), None);
        assert_eq!(quantile(&[], 0.5), None);
    }
}
