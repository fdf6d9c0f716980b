//! How the solvers stand over all problems.

use crate::results::Results;

pub(super) struct Standing<'a> {
    pub solver: &'a str,
    /// Its score in the [ranking](Results::ranking).
    pub score: f64,
    pub runs: usize,
    pub feasible: usize,
    pub at_target: usize,
}

/// Each solver's standing, the best first.
pub(super) fn of(results: &Results) -> Vec<Standing<'_>> {
    let mut standings = Vec::new();
    for (solver, score) in results.ranking() {
        let runs = results.runs().iter().filter(|run| run.solver == solver);
        standings.push(Standing {
            solver,
            score,
            runs: runs.clone().count(),
            feasible: runs.clone().filter(|run| run.feasible).count(),
            at_target: runs.filter(|run| run.evaluations_to_target.is_some()).count(),
        });
    }
    standings
}
