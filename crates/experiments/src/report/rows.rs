//! The rows of a problem's table: the study's own statistics, and published ones beside them.

use trussopt_output::{Style, Table};

use super::reference::Reference;
use crate::manifest::ProblemEntry;
use crate::results::Results;

/// Enough digits to show whether a result is within a target's tolerance.
const OBJECTIVE: Style = Style::Digits(7);
/// A few dozen runs give a standard deviation no more precisely than this.
const DEVIATION: Style = Style::Digits(3);
const STATISTICS: [(&str, Style); 5] =
    [("best", OBJECTIVE), ("median", OBJECTIVE), ("mean", OBJECTIVE), ("std", DEVIATION), ("worst", OBJECTIVE)];

/// One method on one problem.
pub(super) struct Row<'a> {
    pub problem: &'a ProblemEntry,
    /// Where its figures come from, unless they are the study's own.
    pub published: Option<&'a Reference>,
    name: String,
    /// The values of the [`STATISTICS`].
    statistics: [Option<f64>; 5],
    feasible: Option<String>,
    at_target: Option<String>,
    success_performance: Option<f64>,
}

impl<'a> Row<'a> {
    /// The row of one of the study's solvers, if it has runs on the problem.
    pub fn own(results: &Results, problem: &'a ProblemEntry, solver: &str, evaluations: u64) -> Option<Self> {
        let summary = results.summary_at(&problem.name, solver, evaluations)?;
        Some(Self {
            problem,
            published: None,
            name: solver.into(),
            statistics: [summary.best, summary.median, summary.mean, summary.std, summary.worst],
            feasible: Some(format!("{}/{}", summary.feasible_runs, summary.runs)),
            at_target: problem.target.map(|_| format!("{}/{}", summary.successes, summary.runs)),
            success_performance: summary.success_performance.map(f64::round_ties_even),
        })
    }

    fn published(problem: &'a ProblemEntry, reference: &'a Reference) -> Self {
        Self {
            problem,
            published: Some(reference),
            name: format!("{}, {}{}", reference.solver, reference.source, if reference.unsound { " †" } else { "" }),
            statistics: reference.statistics,
            feasible: reference.feasible_runs.map(|count| count.to_string()),
            at_target: None,
            success_performance: None,
        }
    }
}

/// A remark under a table, and the published methods of which it holds.
pub(super) struct Footnote<'a> {
    pub methods: Vec<&'a str>,
    pub text: String,
}

/// Each of the study's solvers after `evaluations`, followed by what was published for it.
pub(super) fn of_solvers<'a>(
    results: &Results,
    references: &'a [Reference],
    problem: &'a ProblemEntry,
    evaluations: u64,
) -> Vec<Row<'a>> {
    let published = published_at(references, problem, evaluations);
    let mut rows = Vec::new();
    for solver in results.solvers() {
        rows.extend(Row::own(results, problem, solver, evaluations));
        let of_solver = published.iter().filter(|reference| reference.solver == solver);
        rows.extend(of_solver.map(|reference| Row::published(problem, reference)));
    }
    rows
}

/// As [`of_solvers`], and then the published methods that are not in the study.
pub(super) fn of_all_methods<'a>(
    results: &Results,
    references: &'a [Reference],
    problem: &'a ProblemEntry,
    evaluations: u64,
) -> Vec<Row<'a>> {
    let mut rows = of_solvers(results, references, problem, evaluations);
    for reference in published_at(references, problem, evaluations) {
        if results.solvers().all(|solver| solver != reference.solver) {
            rows.push(Row::published(problem, reference));
        }
    }
    rows
}

/// A reference goes with the reading at its own budget or, if there is none, with the final results.
fn published_at<'a>(references: &'a [Reference], problem: &ProblemEntry, evaluations: u64) -> Vec<&'a Reference> {
    let shown_at = |reference: &Reference| match reference.evaluations {
        Some(budget) if problem.readings.contains(&budget) => budget,
        _ => problem.evaluations,
    };
    references
        .iter()
        .filter(|reference| reference.problem == problem.name && shown_at(reference) == evaluations)
        .collect()
}

/// The notes of the published rows, and their budgets where the study has no such reading. Each is given once.
pub(super) fn footnotes<'a>(rows: &[Row<'a>]) -> Vec<Footnote<'a>> {
    let mut footnotes: Vec<Footnote<'a>> = Vec::new();
    let mut add = |method: &'a str, text: String| match footnotes.iter_mut().find(|footnote| footnote.text == text) {
        Some(footnote) => footnote.methods.push(method),
        None => footnotes.push(Footnote { methods: vec![method], text }),
    };
    for row in rows {
        let Some(reference) = row.published else { continue };
        if let Some(budget) = reference.evaluations
            && !row.problem.budgets().contains(&budget)
        {
            add(&reference.solver, format!("{budget} evaluations"));
        }
        if !reference.note.is_empty() {
            add(&reference.solver, reference.note.clone());
        }
    }
    footnotes
}

/// How far `value` lies above the best known one, as a share of it.
pub(super) fn gap(value: Option<f64>, best_known: Option<f64>) -> Option<f64> {
    let gap = (value? - best_known?) / best_known?.abs();
    gap.is_finite().then_some(gap)
}

pub(super) fn add_columns(table: &mut Table, rows: &[Row<'_>]) {
    let gaps = rows.iter().map(|row| gap(row.statistics[0], row.problem.best_known).map(percentage));
    table.add("solver", Style::Label, rows.iter().map(|row| &row.name));
    for (index, (heading, style)) in STATISTICS.into_iter().enumerate() {
        table.add(heading, style, rows.iter().map(|row| row.statistics[index]));
    }
    table.add("feasible", Style::Exact, rows.iter().map(|row| row.feasible.as_ref()));
    table.add("gap", Style::Exact, gaps);
    table.add("at target", Style::Exact, rows.iter().map(|row| row.at_target.as_ref()));
    table.add("success perf.", Style::Exact, rows.iter().map(|row| row.success_performance));
}

/// A share that rounds to zero loses its sign, which would claim a new best value.
fn percentage(share: f64) -> String {
    format!("{:.3}%", 100.0 * share).replace("-0.000", "0.000")
}
