//! The CSV files. Numbers are at full precision, and an absent one is an empty cell.

use super::rows::gap;
use crate::manifest::ProblemEntry;
use crate::record::Run;
use crate::results::Results;
use crate::statistics::{Comparison, Summary};

/// A column's heading, and its cell in a row.
type Column<Row> = (&'static str, fn(&Row) -> String);

/// Each run.
pub(super) fn runs(results: &Results) -> String {
    let columns: &[Column<Run>] = &[
        ("problem", |run| text(&run.problem)),
        ("solver", |run| text(&run.solver)),
        ("run", |run| run.run.to_string()),
        ("seed", |run| run.seed.to_string()),
        ("feasible", |run| run.feasible.to_string()),
        ("objective", |run| optional(run.objective)),
        ("max_violation", |run| optional(run.max_violation)),
        ("evaluations", |run| run.evaluations.to_string()),
        ("gradient_evaluations", |run| run.gradient_evaluations.to_string()),
        ("evaluations_to_best", |run| run.evaluations_to_best.to_string()),
        ("evaluations_to_target", |run| optional(run.evaluations_to_target)),
        ("seconds", |run| format!("{:.6}", run.seconds)),
        ("x", |run| run.x.iter().map(f64::to_string).collect::<Vec<_>>().join(" ")),
        ("stop_reason", |run| run.stop_reason.clone()),
    ];
    csv(columns, results.runs())
}

/// Each solver on each problem, at the end of the budget.
pub(super) fn summary(results: &Results) -> String {
    summaries(results, |problem| vec![problem.evaluations])
}

/// As [`summary`], and also at each reading. `None` if no problem has readings.
pub(super) fn readings(results: &Results) -> Option<String> {
    let has_readings = results.manifest.problems.iter().any(|problem| !problem.readings.is_empty());
    has_readings.then(|| summaries(results, ProblemEntry::budgets))
}

struct SummaryRow<'a> {
    problem: &'a ProblemEntry,
    solver: &'a str,
    budget: u64,
    summary: Summary,
}

fn summaries(results: &Results, budgets: fn(&ProblemEntry) -> Vec<u64>) -> String {
    let mut rows = Vec::new();
    for problem in &results.manifest.problems {
        for budget in budgets(problem) {
            for solver in results.solvers() {
                if let Some(summary) = results.summary_at(&problem.name, solver, budget) {
                    rows.push(SummaryRow { problem, solver, budget, summary });
                }
            }
        }
    }
    let columns: &[Column<SummaryRow<'_>>] = &[
        ("problem", |row| text(&row.problem.name)),
        ("solver", |row| text(row.solver)),
        ("budget", |row| row.budget.to_string()),
        ("runs", |row| row.summary.runs.to_string()),
        ("feasible_runs", |row| row.summary.feasible_runs.to_string()),
        ("best", |row| optional(row.summary.best)),
        ("median", |row| optional(row.summary.median)),
        ("mean", |row| optional(row.summary.mean)),
        ("std", |row| optional(row.summary.std)),
        ("worst", |row| optional(row.summary.worst)),
        ("mean_evaluations_to_best", |row| optional(row.summary.mean_evaluations_to_best)),
        ("best_known", |row| optional(row.problem.best_known)),
        ("gap", |row| optional(gap(row.summary.best, row.problem.best_known))),
        ("successes", |row| row.summary.successes.to_string()),
        ("success_rate", |row| (row.summary.successes as f64 / row.summary.runs as f64).to_string()),
        ("success_performance", |row| optional(row.summary.success_performance)),
        ("mean_evaluations", |row| row.summary.mean_evaluations.to_string()),
    ];
    csv(columns, &rows)
}

/// Each pair of solvers on each problem.
pub(super) fn comparisons(results: &Results) -> String {
    let mut rows = Vec::new();
    for problem in results.problems() {
        rows.extend(results.comparisons(problem).into_iter().map(|test| (problem, test)));
    }
    let columns: &[Column<(&str, Comparison)>] = &[
        ("problem", |(problem, _)| text(problem)),
        ("first", |(_, test)| text(&test.first)),
        ("second", |(_, test)| text(&test.second)),
        ("p_value", |(_, test)| test.p_value.to_string()),
        ("adjusted_p_value", |(_, test)| test.adjusted_p_value.to_string()),
        ("effect", |(_, test)| test.effect.to_string()),
        ("winner", |(_, test)| optional(test.winner().map(text))),
    ];
    csv(columns, &rows)
}

fn csv<Row>(columns: &[Column<Row>], rows: &[Row]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing to memory cannot fail.
    let _ = writer.write_record(columns.iter().map(|(heading, _)| heading));
    for row in rows {
        let _ = writer.write_record(columns.iter().map(|(_, cell)| cell(row)));
    }
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// A spreadsheet would run a cell that starts like a formula.
fn text(name: &str) -> String {
    if name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r']) {
        format!("'{name}")
    } else {
        name.into()
    }
}

fn optional(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
