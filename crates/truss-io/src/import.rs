//! Making a description from files that other programs wrote. Each format is one module that gives a [`Document`].

use std::path::PathBuf;

use crate::document::Document;
use crate::fault::Error;
use crate::tables;
use crate::units::ChosenUnits;

/// Reads a folder of tables saved from a spreadsheet, as `docs/spreadsheets.md` describes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Import {
    source: PathBuf,
    units: ChosenUnits,
}

impl Import {
    /// Reads from `source`. Units come from the headings, or else are m and kN.
    pub fn new(source: impl Into<PathBuf>) -> Self {
        Self { source: source.into(), units: ChosenUnits::default() }
    }

    /// Sets the description's unit of length, which is also that of columns that name none.
    pub fn with_length(mut self, unit: impl Into<String>) -> Self {
        self.units.length = Some(unit.into());
        self
    }

    /// Sets the description's unit of force, which is also that of columns that name none.
    pub fn with_force(mut self, unit: impl Into<String>) -> Self {
        self.units.force = Some(unit.into());
        self
    }

    /// Reads the source. Whatever was assumed is among the document's warnings.
    ///
    /// # Errors
    /// Every fault found, each with its file and line.
    pub fn read(&self) -> Result<Document, Error> {
        tables::read_folder(&self.source, &self.units)
    }
}
