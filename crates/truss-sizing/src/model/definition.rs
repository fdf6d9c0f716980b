use std::path::{Path, PathBuf};
use std::sync::Arc;

use truss_fem::{Loading, Truss};
use truss_io::{Description, Document, Error, Fault, Format, FromDocument, ImportAs, Units};

use super::assumptions;
use crate::check::{ModelParts, check};

/// A checked model: a stable truss with its loads, its limits and the sizes that its groups may take.
/// Clones share it.
#[derive(Clone, Debug)]
pub struct Model(pub(crate) Arc<ModelParts>);

/// Makes a model from a folder of tables, a workbook or a DXF drawing. Whatever was assumed is among the model's warnings,
/// and is stored in it.
pub type Import = ImportAs<Model>;

impl FromDocument for Model {
    fn from_document(document: Document) -> Result<Self, Error> {
        Self::new(document)
    }
}

impl Model {
    /// Checks a [`Description`] that a program has built, or a [`Document`] read from a file.
    ///
    /// # Errors
    /// Every fault found, a mechanism included.
    pub fn new(description: impl Into<Document>) -> Result<Self, Error> {
        let document = description.into();
        let is_interpreted = document.is_interpreted;
        let mut parts = check(document)?;
        if is_interpreted {
            parts.description.assumptions = assumptions::to_store(&parts, None);
        }
        Ok(Self(Arc::new(parts)))
    }

    /// Reads a RON or JSON model file. Catalogue files are looked for beside it.
    ///
    /// # Errors
    /// Every fault found in the file, a mechanism included.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Document::read(path)?)
    }

    /// Whether a file has the fields of a model, whatever faults their values may have.
    pub fn is_in_file(path: impl AsRef<Path>) -> bool {
        Document::read(path).is_ok()
    }

    /// Reads a model from RON or JSON text. It opens no files, so the model cannot name a catalogue file.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::new(Document::parse(text)?)
    }

    /// The model as plain data, to change and check again. Its catalogue files are written into it.
    pub fn to_description(&self) -> Description {
        self.0.description.clone()
    }

    /// The model as a file that stands alone: its catalogue files are written into it.
    ///
    /// # Errors
    /// If the serialiser fails.
    pub fn to_text(&self, format: Format) -> Result<String, Error> {
        self.0.description.to_text(format)
    }

    /// The model's name, or "Truss" if it has none.
    pub fn name(&self) -> &str {
        self.0.description.name.as_deref().unwrap_or("Truss")
    }

    /// The model's description of itself.
    pub fn description(&self) -> Option<&str> {
        self.0.description.description.as_deref()
    }

    /// Its units.
    pub fn units(&self) -> &Units {
        &self.0.structure().units
    }

    /// What is allowed but doubtful in the model. Show these to the user.
    pub fn warnings(&self) -> &[Fault] {
        &self.0.warnings
    }

    /// What its results will rest on, as sentences. [`Analysis::assumptions`](crate::Analysis) has those of a design.
    pub fn assumptions(&self) -> Vec<String> {
        assumptions::all(&self.0, None)
    }

    /// The files that it was read from, catalogues included.
    pub fn source_files(&self) -> &[PathBuf] {
        &self.0.source_files
    }

    /// The structure as drawn, in the model's length and force and in seconds.
    pub fn truss(&self) -> &Truss {
        &self.0.structure().truss
    }

    /// Its loads.
    pub fn loading(&self) -> &Loading {
        &self.0.structure().loading
    }

    /// The names of the groups whose size is to be chosen: the first variables, in order.
    pub fn open_groups(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.variables().sizes.groups().iter().map(|&group| self.0.structure().groups[group].name.as_str())
    }
}
