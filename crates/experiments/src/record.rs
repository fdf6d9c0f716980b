use ga_core::{Improvement, Optimizer};
use serde::{Deserialize, Serialize};

use crate::manifest::ProblemEntry;

/// The result of one run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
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
    /// The part of that which was sensitivity analyses.
    pub gradient_evaluations: u64,
    /// The evaluation that found the best point.
    pub evaluations_to_best: u64,
    /// The evaluation that first reached the target.
    pub evaluations_to_target: Option<u64>,
    /// Its share of the time of the runs that advanced with it.
    pub seconds: f64,
    /// The best point's values.
    pub x: Vec<f64>,
    /// Why it ended: `budget`, `converged`, `target`, or `failed: ` and the cause.
    pub stop_reason: String,
    /// The last improvement, as its evaluation and objective, before each mark of a logarithmic grid.
    pub(crate) trace: Vec<(u64, f64)>,
}

/// The evaluations at which convergence is recorded: ten in each decade, the readings and the budget.
pub(crate) fn marks(problem: &ProblemEntry) -> Vec<u64> {
    let decades = std::iter::successors(Some(1_u64), |decade| decade.checked_mul(10));
    let grid = decades
        .flat_map(|decade| [10, 12, 15, 20, 25, 30, 40, 50, 60, 80].map(|step| decade.saturating_mul(step) / 10));
    let mut marks: Vec<_> = grid
        .filter(|&mark| mark < problem.evaluations)
        .chain(problem.readings.iter().copied())
        .chain([problem.evaluations])
        .collect();
    marks.sort_unstable();
    marks.dedup();
    marks
}

impl Run {
    pub(crate) fn new(base_seed: u64, problem: &str, solver: &str, run: u32) -> Self {
        let hash = xxhash_rust::xxh3::xxh3_64(format!("{base_seed}\0{problem}\0{solver}\0{run}").as_bytes());
        // Spreadsheets keep only 15 digits.
        Self { problem: problem.into(), solver: solver.into(), run, seed: hash >> 16, ..Self::default() }
    }

    pub(crate) fn finish<A>(&mut self, optimizer: &Optimizer<A>, problem: &ProblemEntry) {
        let (progress, improvements) = (optimizer.progress(), optimizer.improvements());
        (self.evaluations, self.gradient_evaluations) = (progress.evaluations, progress.gradient_evaluations);
        if let Some(best) = optimizer.best() {
            self.objective = Some(best.evaluation.objective).filter(|value| value.is_finite());
            self.max_violation = Some(best.max_violation).filter(|value| value.is_finite());
            (self.feasible, self.evaluations_to_best, self.x) = (best.feasible, best.found_at, best.x);
        }
        let reaches = |step: &&Improvement| problem.target.is_some_and(|target| step.objective <= target);
        self.evaluations_to_target = improvements.iter().find(reaches).map(|step| step.evaluations);
        let last_before =
            |mark: u64| improvements[..improvements.partition_point(|step| step.evaluations <= mark)].last();
        self.trace =
            marks(problem).into_iter().filter_map(last_before).map(|step| (step.evaluations, step.objective)).collect();
        self.trace.dedup();
    }

    /// The best feasible objective after `evaluations`, and the evaluation that found it.
    pub(crate) fn standing_at(&self, evaluations: u64) -> Option<(u64, f64)> {
        self.trace.iter().take_while(|step| step.0 <= evaluations).last().copied()
    }

    pub(crate) fn key(&self) -> (&str, &str, u32) {
        (&self.problem, &self.solver, self.run)
    }

    /// Whether it ended in a panic or an error.
    pub fn failed(&self) -> bool {
        self.stop_reason.starts_with("failed")
    }
}

pub(crate) fn label((problem, solver, run): (&str, &str, u32)) -> String {
    format!("{problem}/{solver}/{run}")
}
