//! What a report is made of.

use std::collections::HashMap;

use trussopt_output::{Style, Table};

use super::reference::Reference;
use super::{findings, rows};
use crate::results::Results;

/// The tables, charts and page of a study.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report<'a> {
    /// The study's runs.
    pub results: &'a Results,
    /// Published results to show beside them.
    pub references: Vec<Reference>,
    /// Pictures of the best designs, by their problems' names. An SVG goes into the page as it is, so it must be trusted.
    pub pictures: HashMap<String, String>,
    /// The command that repeats the study.
    pub command: Option<String>,
    /// Sentences for the [findings](Self::findings), ahead of those that any study has.
    pub own_findings: Vec<String>,
}

impl<'a> Report<'a> {
    /// A report of these results alone.
    pub fn new(results: &'a Results) -> Self {
        Self { results, references: Vec::new(), pictures: HashMap::new(), command: None, own_findings: Vec::new() }
    }

    /// The sentences that the page opens with: which solvers lead, what the tests say, and how many runs succeed.
    pub fn findings(&self) -> Vec<String> {
        [self.own_findings.clone(), findings::of(self.results)].concat()
    }

    /// Every solver on every problem, each with its own published row. `†` marks one that is not comparable.
    pub fn table(&self) -> Table {
        let mut rows = Vec::new();
        for problem in &self.results.manifest.problems {
            rows.extend(rows::of_solvers(self.results, &self.references, problem, problem.evaluations));
        }
        let mut table = Table::default();
        table.add("problem", Style::Label, rows.iter().map(|row| &row.problem.name));
        rows::add_columns(&mut table, &rows);
        table
    }
}
