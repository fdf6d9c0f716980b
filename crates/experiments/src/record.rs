//! The record of one run, as it is stored.

use ga_core::{Improvement, Optimizer};
use serde::{Deserialize, Serialize};

use crate::manifest::{ProblemEntry, RunKey};

/// A number of evaluations after which every run has ended.
pub(crate) const AT_END: u64 = u64::MAX;
/// Leaves 48 bits of a seed, since spreadsheets keep only 15 digits.
const DROPPED_SEED_BITS: u32 = 16;
/// The marks in each decade, in tenths of its start. They are round numbers that are nearly even on a logarithmic axis.
const MARKS_IN_A_DECADE: [u64; 10] = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80];

/// The result of one run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// The task's name.
    pub problem: String,
    /// The solver's name.
    pub solver: String,
    /// Its number, from 1.
    pub run: u32,
    /// The seed that its optimiser was given.
    pub seed: u64,
    /// Whether its best point meets every constraint.
    pub feasible: bool,
    /// The raw objective there, if it is finite.
    pub objective: Option<f64>,
    /// The largest violation there, if it is finite.
    pub max_violation: Option<f64>,
    /// Everything charged to the budget.
    pub evaluations: u64,
    /// How many of the evaluations were sensitivity analyses.
    pub gradient_evaluations: u64,
    /// The evaluation that found the best point.
    pub evaluations_to_best: u64,
    /// The evaluation that first reached the target.
    pub evaluations_to_target: Option<u64>,
    /// Its share of the time of the runs that advanced with it.
    pub seconds: f64,
    /// The best point's values.
    pub x: Vec<f64>,
    /// Why it ended: `budget`, `converged`, `unconfirmed`, `target`, or `failed: ` and the cause.
    pub stop_reason: String,
    /// The evaluation and the objective of the last improvement before each of the problem's [`marks`].
    pub(crate) trace: Vec<(u64, f64)>,
}

impl Run {
    /// A run that has its seed, and no result yet.
    pub(crate) fn new(base_seed: u64, key: RunKey<'_>) -> Self {
        let RunKey { problem, solver, run } = key;
        let hash = xxhash_rust::xxh3::xxh3_64(format!("{base_seed}\0{problem}\0{solver}\0{run}").as_bytes());
        Self { problem: problem.into(), solver: solver.into(), run, seed: hash >> DROPPED_SEED_BITS, ..Self::default() }
    }

    /// Takes the counts, the best point and the trace from the optimiser that did the run.
    pub(crate) fn record_result<A>(&mut self, optimizer: &Optimizer<A>, problem: &ProblemEntry) {
        let progress = optimizer.progress();
        self.evaluations = progress.evaluations;
        self.gradient_evaluations = progress.gradient_evaluations;
        if let Some(best) = optimizer.best() {
            self.feasible = best.feasible;
            self.objective = Some(best.evaluation.objective).filter(|value| value.is_finite());
            self.max_violation = Some(best.max_violation).filter(|value| value.is_finite());
            self.evaluations_to_best = best.found_at;
            self.x = best.x;
        }
        let improvements = optimizer.improvements();
        if let Some(target) = problem.target {
            let first_success = improvements.iter().find(|step| step.objective <= target);
            self.evaluations_to_target = first_success.map(|step| step.evaluations);
        }
        self.trace = trace(improvements, &marks(problem));
    }

    /// When the best feasible point after `evaluations` was found, and its objective. That should be at one of the
    /// problem's [`marks`].
    pub(crate) fn best_after(&self, evaluations: u64) -> Option<(u64, f64)> {
        self.trace.iter().take_while(|&&(found_at, _)| found_at <= evaluations).last().copied()
    }

    /// Whether the two differ at most in the time that they took.
    pub(crate) fn has_same_result(&self, other: &Self) -> bool {
        *self == Self { seconds: self.seconds, ..other.clone() }
    }

    pub(crate) fn key(&self) -> RunKey<'_> {
        RunKey { problem: &self.problem, solver: &self.solver, run: self.run }
    }

    /// Whether it ended in a panic or an error.
    pub fn failed(&self) -> bool {
        self.stop_reason.starts_with("failed")
    }
}

/// The evaluations at which convergence is recorded: ten in each decade, the readings and the budget.
pub(crate) fn marks(problem: &ProblemEntry) -> Vec<u64> {
    let mut marks = Vec::new();
    for decade in std::iter::successors(Some(1_u64), |decade| decade.checked_mul(10)) {
        marks.extend(MARKS_IN_A_DECADE.map(|tenths| decade.saturating_mul(tenths) / 10));
    }
    marks.retain(|&mark| mark < problem.evaluations);
    marks.extend(problem.budgets());
    marks.sort_unstable();
    marks.dedup();
    marks
}

fn trace(improvements: &[Improvement], marks: &[u64]) -> Vec<(u64, f64)> {
    let mut trace = Vec::new();
    for &mark in marks {
        let made = improvements.partition_point(|step| step.evaluations <= mark);
        if let Some(last) = improvements[..made].last() {
            trace.push((last.evaluations, last.objective));
        }
    }
    trace.dedup();
    trace
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_hold_the_grid_the_readings_and_the_budget() {
        let problem = ProblemEntry { readings: vec![7, 10], ..ProblemEntry::new("g06".into(), 22) };
        assert_eq!(marks(&problem), [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 22]);
    }
}
