use std::path::PathBuf;

use truss_io::Error;

use crate::model::Model;

/// Makes a model from a folder of tables saved from a spreadsheet, as `docs/spreadsheets.md` describes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Import(truss_io::Import);

impl Import {
    /// Reads from `folder`. Units come from the headings, or else are m and kN.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self(truss_io::Import::new(folder))
    }

    /// Sets the model's unit of length, which is also that of columns that name none.
    pub fn with_length(self, unit: impl Into<String>) -> Self {
        Self(self.0.with_length(unit))
    }

    /// Sets the model's unit of force, which is also that of columns that name none.
    pub fn with_force(self, unit: impl Into<String>) -> Self {
        Self(self.0.with_force(unit))
    }

    /// Reads and checks the tables. Whatever was assumed is among the model's warnings.
    ///
    /// # Errors
    /// Every fault found, each with its table and line.
    pub fn read(&self) -> Result<Model, Error> {
        Model::new(self.0.read()?)
    }
}
