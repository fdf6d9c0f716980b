//! The tables of `report.html`.

use trussopt_output::{Table, figure};

use super::rows::{self, Row};
use super::standings::{self, Standing};
use crate::manifest::Manifest;
use crate::results::Results;
use crate::statistics::{Comparison, TestOutcomes};

/// Each solver over all problems, the best first.
pub(super) fn overview(results: &Results) -> Table {
    let tests = results.all_comparisons();
    let mut table =
        Table::new(["solver", "score (median)", "feasible runs", "runs at target", "tests won", "undecided", "lost"]);
    for Standing { solver, score, runs, feasible, at_target } in standings::of(results) {
        let outcomes = TestOutcomes::of(solver, &tests);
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

pub(super) fn statistics(rows: &[Row<'_>]) -> Table {
    let mut table = Table::default();
    rows::add_columns(&mut table, rows);
    table.muted_rows = (0..rows.len()).filter(|&index| rows[index].published.is_some()).collect();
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
        let planned = manifest.planned.iter().filter(|(name, ..)| *name == problem.name);
        let most_runs = planned.map(|&(.., runs)| runs).max().unwrap_or(0);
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
