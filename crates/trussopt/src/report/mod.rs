//! The results of a design, rendered for people and for programs.

mod html;
mod joints;
mod sentences;
mod size_curve;
mod text;

use std::io;
use std::path::Path;

use serde::Serialize;
use truss_sizing::{Analysis, Model};

use crate::error::Error;
use crate::file_kind::FileKind;
use crate::run::{Outcome, Search};

const JSON_VERSION: u32 = 1;

/// Renders the analysis of a design, as the program prints and writes it.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Report<'a> {
    /// The model that the design is of.
    pub model: &'a Model,
    /// The design's results.
    pub analysis: &'a Analysis,
    /// How it was found, unless it was given.
    pub search: Option<&'a Search>,
}

#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    #[serde(flatten)]
    search: Option<&'a Search>,
    #[serde(flatten)]
    analysis: &'a Analysis,
}

impl Outcome {
    /// The report of the design and its search.
    pub fn report(&self) -> Report<'_> {
        Report { model: self.design.model(), analysis: &self.analysis, search: Some(&self.search) }
    }
}

impl<'a> Report<'a> {
    /// The report of a design that was given. [`Outcome::report`] is that of one found.
    pub fn new(model: &'a Model, analysis: &'a Analysis) -> Self {
        Self { model, analysis, search: None }
    }

    /// The verdict and the main tables, for a terminal.
    pub fn to_text(&self) -> String {
        text::summary(self.model, self.analysis, self.search)
    }

    /// Every result as one JSON object, which `docs/program.md` describes.
    pub fn to_json(&self) -> String {
        // Only a map whose keys are not text can fail, and the results have none.
        serde_json::to_string(&self.json()).unwrap_or_default()
    }

    /// Writes [`to_json`](Self::to_json) piece by piece, without holding it in memory. Give it a buffered writer.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_json(&self, writer: impl io::Write) -> io::Result<()> {
        Ok(serde_json::to_writer(writer, &self.json())?)
    }

    fn json(&self) -> Json<'a> {
        Json { version: JSON_VERSION, search: self.search, analysis: self.analysis }
    }

    /// One printable page, with drawings and worked checks, that needs no network.
    pub fn to_html(&self) -> String {
        html::page(self.model, self.analysis, self.search)
    }

    /// Writes [`to_html`](Self::to_html) to a file, which is replaced in one step.
    ///
    /// # Errors
    /// If it cannot be written, or would replace a file of another kind. An older file is then intact.
    pub fn write_html(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        FileKind::Report.write(path.as_ref(), self.to_html())
    }
}
