//! How the solvers stand over all problems.

use crate::results::Results;
use crate::statistics::{Comparison, Measure};

pub(super) struct Standing<'a> {
    pub solver: &'a str,
    /// The score of its profile by the median, in which infeasible runs count against it.
    pub score: f64,
    pub runs: usize,
    pub feasible: usize,
    pub at_target: usize,
}

/// Each solver's standing, the best first.
pub(super) fn of(results: &Results) -> Vec<Standing<'_>> {
    let mut standings = Vec::new();
    for (solver, score) in results.solvers().zip(results.profile(Measure::Median).scores()) {
        let runs = results.runs().iter().filter(|run| run.solver == solver);
        standings.push(Standing {
            solver,
            score,
            runs: runs.clone().count(),
            feasible: runs.clone().filter(|run| run.feasible).count(),
            at_target: runs.filter(|run| run.evaluations_to_target.is_some()).count(),
        });
    }
    standings.sort_by(|a, b| b.score.total_cmp(&a.score));
    standings
}

/// How one solver's tests came out.
#[derive(Default)]
pub(super) struct TestOutcomes {
    pub won: usize,
    pub undecided: usize,
    pub lost: usize,
}

impl TestOutcomes {
    pub fn of<'a>(solver: &str, tests: impl Iterator<Item = &'a Comparison>) -> Self {
        let mut outcomes = Self::default();
        for test in tests.filter(|test| involves(test, solver)) {
            match test.winner() {
                Some(winner) if winner == solver => outcomes.won += 1,
                Some(_) => outcomes.lost += 1,
                None => outcomes.undecided += 1,
            }
        }
        outcomes
    }
}

pub(super) fn involves(test: &Comparison, solver: &str) -> bool {
    test.first == solver || test.second == solver
}
