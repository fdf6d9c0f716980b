//! The rows of a problem's table: the study's own statistics, and published ones beside them.

use trussopt_output::{Style, Table};

use super::reference::Reference;
use crate::manifest::ProblemEntry;
use crate::results::Results;
use crate::statistics::Summary;

/// Enough digits to show whether a result is within a target's tolerance.
const OBJECTIVE: Style = Style::Digits(7);
/// A few dozen runs give a standard deviation no more precisely than this.
const DEVIATION: Style = Style::Digits(3);
const STATISTICS: [(&str, Style); 5] =
    [("best", OBJECTIVE), ("median", OBJECTIVE), ("mean", OBJECTIVE), ("std", DEVIATION), ("worst", OBJECTIVE)];

pub(super) enum Row<'a> {
    Own { solver: &'a str, summary: Summary },
    Published(&'a Reference),
}

/// A remark under a table, and the published methods of which it holds.
pub(super) struct Footnote<'a> {
    pub methods: Vec<&'a str>,
    pub text: String,
}

/// Each of the study's solvers after `evaluations`, followed by what was published for it.
pub(super) fn of_solvers<'a>(
    results: &'a Results,
    references: &'a [Reference],
    problem: &ProblemEntry,
    evaluations: u64,
) -> Vec<Row<'a>> {
    let published = published_at(references, problem, evaluations);
    let mut rows = Vec::new();
    for solver in results.solvers() {
        rows.extend(Row::own(results, problem, solver, evaluations));
        rows.extend(published.iter().copied().filter(|reference| reference.solver == solver).map(Row::Published));
    }
    rows
}

/// As [`of_solvers`], and then the published methods that are not in the study.
pub(super) fn of_all_methods<'a>(
    results: &'a Results,
    references: &'a [Reference],
    problem: &ProblemEntry,
    evaluations: u64,
) -> Vec<Row<'a>> {
    let mut rows = of_solvers(results, references, problem, evaluations);
    for reference in published_at(references, problem, evaluations) {
        if results.solvers().all(|solver| solver != reference.solver) {
            rows.push(Row::Published(reference));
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
pub(super) fn footnotes<'a>(rows: &[Row<'a>], problem: &ProblemEntry) -> Vec<Footnote<'a>> {
    let mut footnotes: Vec<Footnote<'a>> = Vec::new();
    let mut add = |method: &'a str, text: String| match footnotes.iter_mut().find(|footnote| footnote.text == text) {
        Some(footnote) => footnote.methods.push(method),
        None => footnotes.push(Footnote { methods: vec![method], text }),
    };
    for row in rows {
        let Row::Published(reference) = row else { continue };
        if let Some(budget) = reference.evaluations
            && !problem.budgets().contains(&budget)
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

/// Adds the columns of these rows, each of which is of the problem beside it.
pub(super) fn add_columns(table: &mut Table, rows: &[(&ProblemEntry, &Row<'_>)]) {
    let gaps = rows.iter().map(|(problem, row)| gap(row.statistics()[0], problem.best_known).map(percentage));
    // Without a best known value there is no target to reach.
    let with_target = rows.iter().map(|(problem, row)| match row {
        Row::Own { summary, .. } if problem.best_known.is_some() => Some(summary),
        _ => None,
    });
    table.add("solver", Style::Label, rows.iter().map(|(_, row)| row.name()));
    for (index, (heading, style)) in STATISTICS.into_iter().enumerate() {
        table.add(heading, style, rows.iter().map(|(_, row)| row.statistics()[index]));
    }
    table.add("feasible", Style::Exact, rows.iter().map(|(_, row)| row.feasible_runs()));
    table.add("gap", Style::Exact, gaps);
    table.add(
        "at target",
        Style::Exact,
        with_target.clone().map(|own| Some(format!("{}/{}", own?.successes, own?.runs))),
    );
    table.add("success perf.", Style::Exact, with_target.map(|own| own?.success_performance.map(f64::round_ties_even)));
}

impl<'a> Row<'a> {
    /// The row of one of the study's solvers, if it has runs on the problem.
    pub fn own(results: &Results, problem: &ProblemEntry, solver: &'a str, evaluations: u64) -> Option<Self> {
        Some(Self::Own { solver, summary: results.summary_at(&problem.name, solver, evaluations)? })
    }

    /// The values of the [`STATISTICS`].
    fn statistics(&self) -> [Option<f64>; 5] {
        match self {
            Self::Own { summary, .. } => [summary.best, summary.median, summary.mean, summary.std, summary.worst],
            Self::Published(reference) => reference.statistics,
        }
    }

    fn name(&self) -> String {
        match self {
            Self::Own { solver, .. } => solver.to_string(),
            Self::Published(reference) => {
                let mark = if reference.unsound { " †" } else { "" };
                format!("{}, {}{mark}", reference.solver, reference.source)
            }
        }
    }

    fn feasible_runs(&self) -> Option<String> {
        match self {
            Self::Own { summary, .. } => Some(format!("{}/{}", summary.feasible_runs, summary.runs)),
            Self::Published(reference) => reference.feasible_runs.map(|count| count.to_string()),
        }
    }
}

/// A share that rounds to zero loses its sign, which would claim a new best value.
fn percentage(share: f64) -> String {
    format!("{:.3}%", 100.0 * share).replace("-0.000", "0.000")
}
