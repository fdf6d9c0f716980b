//! Everything derived from a study's stored runs.

mod charts;
mod export;
mod findings;
mod highlights;
mod page;
mod reference;
mod rows;
mod standings;
mod tables;

use std::collections::HashMap;
use std::path::Path;

use page::{Contents, Page};
pub use reference::Reference;
use trussopt_output::{Style, Table};

use crate::error::Error;
use crate::manifest::ProblemEntry;
use crate::results::Results;
use crate::statistics::Comparison;
use crate::store::{self, files};

/// The tables, charts and page of a study.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report<'a> {
    results: &'a Results,
    references: Vec<Reference>,
    pictures: HashMap<String, String>,
    command: Option<String>,
    own_findings: Vec<String>,
}

impl<'a> Report<'a> {
    /// A report of these results alone.
    pub fn new(results: &'a Results) -> Self {
        Self { results, references: Vec::new(), pictures: HashMap::new(), command: None, own_findings: Vec::new() }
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

    /// Adds a sentence to the [findings](Self::findings), ahead of those that any study has.
    pub fn with_finding(mut self, sentence: impl Into<String>) -> Self {
        self.own_findings.push(sentence.into());
        self
    }

    /// The sentences that the page opens with: which solvers lead, what the tests say, and how many runs succeed.
    pub fn findings(&self) -> Vec<String> {
        [self.own_findings.clone(), findings::of(self.results, &self.tests())].concat()
    }

    /// Each problem's comparisons.
    fn tests(&self) -> Vec<Vec<Comparison>> {
        self.results.problems().map(|problem| self.results.comparisons(problem)).collect()
    }

    /// Writes `report.html`, `charts/`, the CSV files, `summary.md` and `summary.tex` in the study's folder.
    ///
    /// # Errors
    /// If the folder is in use, is not a study's, or cannot be written.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let _lock = store::lock(folder)?;
        let page = Page::new(Contents {
            results: self.results,
            findings: &self.findings(),
            tests: &self.tests(),
            references: &self.references,
            pictures: &self.pictures,
            command: self.command.as_deref(),
        });
        let table = self.table();
        let write = |name: &str, text: &str| files::write(&folder.join(name), text);
        write(files::RUNS_CSV, &export::runs(self.results))?;
        write(files::SUMMARY_CSV, &export::summary(self.results))?;
        if let Some(readings) = export::readings(self.results) {
            write(files::READINGS_CSV, &readings)?;
        }
        write(files::COMPARISONS_CSV, &export::comparisons(self.results))?;
        write(files::SUMMARY_MARKDOWN, &table.to_markdown())?;
        write(files::SUMMARY_LATEX, &table.to_latex())?;
        write(files::PAGE, &page.html)?;

        let chart_folder = folder.join(files::CHARTS);
        std::fs::create_dir_all(&chart_folder).map_err(Error::io(&chart_folder))?;
        for chart in &page.charts {
            files::write(&chart_folder.join(&chart.name), &chart.svg)?;
        }
        Ok(())
    }

    /// Every solver on every problem, each with its own published row. `†` marks one that is not comparable.
    pub fn table(&self) -> Table {
        let problems = &self.results.manifest.problems;
        let of_problem =
            |problem: &ProblemEntry| rows::of_solvers(self.results, &self.references, problem, problem.evaluations);
        let blocks: Vec<_> = problems.iter().map(of_problem).collect();
        let rows: Vec<_> = problems
            .iter()
            .zip(&blocks)
            .flat_map(|(problem, rows)| rows.iter().map(move |row| (problem, row)))
            .collect();
        let mut table = Table::default();
        table.add("problem", Style::Label, rows.iter().map(|(problem, _)| &problem.name));
        rows::add_columns(&mut table, &rows);
        table
    }
}
