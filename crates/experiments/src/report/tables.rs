//! The tables of `report.html`.

use trussopt_output::{Table, figure};

use super::rows::{self, Row};
use super::standings::{self, Standing, TestOutcomes};
use crate::manifest::{Manifest, ProblemEntry};
use crate::results::Results;
use crate::statistics::Comparison;

/// Each solver over all problems, the best first. `tests` has each problem's comparisons.
pub(super) fn overview(results: &Results, tests: &[Vec<Comparison>]) -> Table {
    let mut table =
        Table::new(["solver", "score (median)", "feasible runs", "runs at target", "tests won", "undecided", "lost"]);
    for Standing { solver, score, runs, feasible, at_target } in standings::of(results) {
        let outcomes = TestOutcomes::of(solver, tests.iter().flatten());
        table.push([
            solver.into(),
            format!("{score:.3}"),
            format!("{feasible}/{runs}"),
            format!("{at_target}/{runs}"),
            outcomes.won.to_string(),
            outcomes.undecided.to_string(),
            outcomes.lost.to_string(),
        ]);
    }
    table
}

pub(super) fn statistics(rows: &[Row<'_>], problem: &ProblemEntry) -> Table {
    let mut table = Table::default();
    rows::add_columns(&mut table, &rows.iter().map(|row| (problem, row)).collect::<Vec<_>>());
    table.muted_rows = (0..rows.len()).filter(|&index| matches!(rows[index], Row::Published(_))).collect();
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
