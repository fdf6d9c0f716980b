//! The summary statistics of one solver on one problem.

use statrs::statistics::Statistics;

use super::order::{feasible_objectives, quantile};
use crate::record::Run;

/// One solver on one problem. The objective's statistics are over the feasible runs, as in the dissertation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    /// All runs.
    pub runs: usize,
    /// The runs that found a feasible point.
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

impl Summary {
    /// The runs as they stood after `evaluations`. `None` if there are no runs.
    pub(crate) fn of(runs: &[Run], evaluations: u64) -> Option<Self> {
        if runs.is_empty() {
            return None;
        }
        let objectives = feasible_objectives(runs, evaluations);
        // Measured from the best, so that nearly equal values lose no digits.
        let excesses = objectives.iter().map(|objective| objective - objectives[0]);
        let to_best = runs.iter().filter_map(|run| run.best_after(evaluations)).map(|(found_at, _)| found_at as f64);
        let to_target: Vec<f64> = runs
            .iter()
            .filter_map(|run| run.evaluations_to_target)
            .filter(|&count| count <= evaluations)
            .map(|count| count as f64)
            .collect();
        Some(Self {
            runs: runs.len(),
            feasible_runs: objectives.len(),
            best: objectives.first().copied(),
            median: quantile(&objectives, 0.5),
            mean: if_finite(objectives.iter().mean()),
            std: if_finite(excesses.std_dev()),
            worst: objectives.last().copied(),
            mean_evaluations_to_best: if_finite(to_best.mean()),
            successes: to_target.len(),
            success_performance: if_finite(to_target.iter().mean() * runs.len() as f64 / to_target.len() as f64),
            mean_evaluations: runs.iter().map(|run| run.evaluations.min(evaluations) as f64).mean(),
        })
    }
}

/// A statistic of too few values is NaN.
fn if_finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::AT_END;

    /// Two runs that end at 1 and 3, of which the first reaches the target, and one that is never feasible.
    fn runs() -> [Run; 3] {
        let run =
            |trace, evaluations_to_target| Run { evaluations: 100, evaluations_to_target, trace, ..Run::default() };
        [run(vec![(10, 5.0), (60, 1.0)], Some(60)), run(vec![(80, 3.0)], None), run(vec![], None)]
    }

    #[test]
    fn objectives_are_over_feasible_runs_and_success_over_all() {
        let summary = Summary::of(&runs(), AT_END).unwrap();
        assert_eq!((summary.runs, summary.feasible_runs, summary.successes), (3, 2, 1));
        assert_eq!([summary.best, summary.median, summary.mean, summary.worst], [1.0, 2.0, 2.0, 3.0].map(Some));
        assert_eq!(summary.std, Some(2_f64.sqrt()));
        assert_eq!(summary.mean_evaluations_to_best, Some(70.0));
        assert_eq!(summary.success_performance, Some(180.0));
    }

    #[test]
    fn a_reading_knows_nothing_of_what_came_later() {
        let summary = Summary::of(&runs(), 50).unwrap();
        assert_eq!((summary.feasible_runs, summary.best, summary.std), (1, Some(5.0), None));
        assert_eq!((summary.successes, summary.success_performance), (0, None));
        assert_eq!(summary.mean_evaluations, 50.0);
        assert_eq!(Summary::of(&[], 50), None);
    }
}
