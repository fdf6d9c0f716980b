//! The tables of `report.html`.

use trussopt_output::{Table, figure};

use super::rows::{HEADINGS, Row};
use crate::manifest::{Manifest, ProblemEntry};
use crate::measure::Measure;
use crate::results::Results;
use crate::statistics::Comparison;

/// Each solver over all problems, the best first. `tests` has each problem's comparisons.
pub(super) fn overview(results: &Results, tests: &[Vec<Comparison>]) -> Table {
    let mut ranking: Vec<_> = results.solvers().zip(results.profile(Measure::Mean).scores()).collect();
    ranking.sort_by(|(_, score), (_, other_score)| other_score.total_cmp(score));
    let mut table = Table::new([
        "solver",
        "profile area (mean)",
        "feasible runs",
        "runs at target",
        "tests won",
        "undecided",
        "lost",
    ]);
    for (solver, score) in ranking {
        let runs: Vec<_> = results.runs().iter().filter(|run| run.solver == solver).collect();
        let feasible = runs.iter().filter(|run| run.feasible).count();
        let at_target = runs.iter().filter(|run| run.evaluations_to_target.is_some()).count();
        let outcomes = TestOutcomes::of(solver, tests);
        table.push([
            solver.into(),
            format!("{score:.3}"),
            format!("{feasible}/{}", runs.len()),
            format!("{at_target}/{}", runs.len()),
            outcomes.won.to_string(),
            outcomes.undecided.to_string(),
            outcomes.lost.to_string(),
        ]);
    }
    table
}

/// How one solver's tests came out.
#[derive(Default)]
struct TestOutcomes {
    won: usize,
    undecided: usize,
    lost: usize,
}

impl TestOutcomes {
    fn of(solver: &str, tests: &[Vec<Comparison>]) -> Self {
        let mut outcomes = Self::default();
        for test in tests.iter().flatten().filter(|test| test.first == solver || test.second == solver) {
            match test.winner() {
                Some(winner) if winner == solver => outcomes.won += 1,
                Some(_) => outcomes.lost += 1,
                None => outcomes.undecided += 1,
            }
        }
        outcomes
    }
}

pub(super) fn statistics(rows: &[Row<'_>], problem: &ProblemEntry) -> Table {
    let mut table = Table::new(HEADINGS);
    for row in rows {
        table.push(row.cells(problem.best_known));
    }
    table
}

pub(super) fn comparisons(tests: &[Comparison]) -> Table {
    let mut table = Table::new(["test", "better", "adjusted p", "chance that the first wins"]).with_text_columns(2);
    for test in tests {
        table.push([
            format!("{} against {}", test.first, test.second),
            test.winner().unwrap_or("undecided").into(),
            figure(test.adjusted_p_value, 2),
            format!("{:.2}", test.effect),
        ]);
    }
    table
}

pub(super) fn problem_settings(manifest: &Manifest) -> Table {
    let mut table = Table::new(["problem", "budget", "population", "runs", "target"]);
    for problem in &manifest.problems {
        let planned = manifest.planned.iter().filter(|planned| planned.problem == problem.name);
        let most_runs = planned.map(|planned| planned.runs).max().unwrap_or(0);
        table.push([
            problem.name.clone(),
            problem.evaluations.to_string(),
            problem.population.to_string(),
            most_runs.to_string(),
            problem.target.map_or("-".into(), |target| figure(target, 10)),
        ]);
    }
    table
}

pub(super) fn solver_settings(manifest: &Manifest) -> Table {
    let mut table = Table::new(["solver", "settings (null is the default)"]).with_text_columns(2);
    for solver in &manifest.solvers {
        table.push([&solver.name, &solver.settings]);
    }
    table
}
