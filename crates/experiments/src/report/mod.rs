//! Everything derived from a study's stored runs.

mod charts;
mod export;
mod page;

use std::collections::HashMap;
use std::path::Path;

pub use charts::progress_chart;
use trussopt_output::{Table, figure};

use crate::atomic::write_derived;
use crate::{Error, Results, Summary, store};

/// A published result to show beside the study's own.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reference {
    /// The problem.
    pub problem: String,
    /// The method. The row follows that of the solver with this name, if there is one.
    pub solver: String,
    /// Where it was published.
    pub source: String,
    /// Its budget. The row goes with the reading at this number of evaluations, if there is one.
    pub evaluations: Option<u64>,
    /// Its best, median, mean, standard deviation and worst.
    pub statistics: [Option<f64>; 5],
    /// Its number of feasible runs.
    pub feasible_runs: Option<u32>,
    /// Whether it is known to be infeasible, garbled or of another problem.
    pub unsound: bool,
    /// What is known to be wrong or odd about it.
    pub note: String,
}

/// The tables, charts and page of a study.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report<'a> {
    results: &'a Results,
    references: Vec<Reference>,
    pictures: HashMap<String, String>,
    command: Option<String>,
}

/// One line of a problem's table.
enum Line<'a> {
    Own(&'a str, Summary),
    Published(&'a Reference),
}

impl<'a> Report<'a> {
    /// A report of these results alone.
    pub fn new(results: &'a Results) -> Self {
        Self { results, references: Vec::new(), pictures: HashMap::new(), command: None }
    }

    /// Adds published results.
    pub fn with_references(mut self, references: impl IntoIterator<Item = Reference>) -> Self {
        self.references.extend(references);
        self
    }

    /// Adds a picture of a problem's best design. The SVG goes into the page as it is, so it must be trusted.
    pub fn with_picture(mut self, problem: impl Into<String>, svg: String) -> Self {
        self.pictures.insert(problem.into(), svg);
        self
    }

    /// Adds the command that repeats the study.
    pub fn with_command(mut self, command: impl Into<String>) -> Self {
        self.command = Some(command.into());
        self
    }

    /// Writes `report.html`, `charts/`, the CSV files, `summary.md` and `summary.tex` in the study's folder.
    ///
    /// # Errors
    /// If the folder is in use, is not a study's, or cannot be written.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let _lock = store::lock(folder)?;
        let ((html, charts), table) = (self.page(), self.table());
        let [runs, summary, readings, comparisons] = export::csv_files(self.results);
        for (name, text) in store::files::REPORT.iter().zip([
            runs,
            summary,
            readings,
            comparisons,
            table.to_markdown(),
            table.to_latex(),
            html,
        ]) {
            if !text.is_empty() {
                write_derived(&folder.join(name), text.as_bytes())?;
            }
        }
        let folder = folder.join("charts");
        std::fs::create_dir_all(&folder).map_err(Error::io(&folder))?;
        charts.iter().try_for_each(|(name, svg)| write_derived(&folder.join(name), svg.as_bytes()))
    }

    /// Every solver on every problem, each with its own published row. `†` marks one that is not comparable.
    pub fn table(&self) -> Table {
        let mut table = Table::new(["problem"].into_iter().chain(HEADINGS)).with_text_columns(2);
        for problem in &self.results.manifest.problems {
            for line in self.lines(&problem.name, problem.evaluations, false) {
                table.push([problem.name.clone()].into_iter().chain(line.cells(problem.best_known)));
            }
        }
        table
    }

    /// The lines of a problem at one reading. With `others`, also the published rows of methods not in the study.
    fn lines(&self, problem: &str, evaluations: u64, others: bool) -> Vec<Line<'_>> {
        let Some(entry) = self.results.manifest.problem(problem) else { return Vec::new() };
        let reading = |reference: &Reference| {
            reference.evaluations.filter(|count| entry.readings.contains(count)).unwrap_or(entry.evaluations)
        };
        let published = self
            .references
            .iter()
            .filter(|reference| reference.problem == problem && reading(reference) == evaluations);
        let mut lines = Vec::new();
        for solver in self.results.solvers() {
            lines.extend(
                self.results.summary_at(problem, solver, evaluations).map(|summary| Line::Own(solver, summary)),
            );
            lines.extend(published.clone().filter(|reference| reference.solver == solver).map(Line::Published));
        }
        lines.extend(
            published
                .filter(|reference| others && self.results.solvers().all(|solver| solver != reference.solver))
                .map(Line::Published),
        );
        lines
    }
}

const HEADINGS: [&str; 10] =
    ["solver", "best", "median", "mean", "std", "worst", "feasible", "gap", "at target", "success perf."];

/// How far `value` lies above the best known one, as a share of it.
fn gap(value: Option<f64>, best_known: Option<f64>) -> Option<f64> {
    value.zip(best_known).map(|(value, best)| (value - best) / best.abs()).filter(|gap| gap.is_finite())
}

impl Line<'_> {
    fn cells(&self, best_known: Option<f64>) -> Vec<String> {
        let (name, [best, median, mean, std, worst], feasible, successes) = match self {
            Self::Own(solver, own) => {
                let successes = [
                    format!("{}/{}", own.successes, own.runs),
                    own.success_performance.map_or("-".into(), |count| format!("{count:.0}")),
                ];
                let feasible = format!("{}/{}", own.feasible_runs, own.runs);
                (
                    (*solver).into(),
                    [own.best, own.median, own.mean, own.std, own.worst],
                    feasible,
                    best_known.map(|_| successes),
                )
            }
            Self::Published(row) => {
                let name = format!("{}, {}{}", row.solver, row.source, if row.unsound { " †" } else { "" });
                (name, row.statistics, row.feasible_runs.map_or("-".into(), |count| count.to_string()), None)
            }
        };
        let gap =
            gap(best, best_known).map_or("-".into(), |gap| format!("{:.3}%", 100.0 * gap).replace("-0.000", "0.000"));
        let figures = [(best, 7), (median, 7), (mean, 7), (std, 3), (worst, 7)]
            .map(|(value, digits)| value.map_or("-".into(), |value| figure(value, digits)));
        [name]
            .into_iter()
            .chain(figures)
            .chain([feasible, gap])
            .chain(successes.unwrap_or(["-".into(), "-".into()]))
            .collect()
    }
}
