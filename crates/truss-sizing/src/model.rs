use std::path::{Path, PathBuf};
use std::sync::Arc;

use truss_fem::{Loading, Truss};
use truss_io::{Description, Document, Error, Fault, Format, Units};
use truss_io::{DocumentParts, Log};

use crate::assumptions;
use crate::candidate::Candidate;
use crate::limits::{Limits, Trial};
use crate::structure::Structure;
use crate::validation::{Source, Validator};
use crate::variables::{Variables, nodes_that_must_stay};

/// A checked model: a stable truss with its loads, its limits and the sizes that its groups may take.
/// Clones share it.
#[derive(Clone, Debug)]
pub struct Model(pub(crate) Arc<ModelParts>);

#[derive(Debug)]
pub(crate) struct ModelParts {
    /// With the catalogue files that it names written into it.
    pub description: Arc<Description>,
    pub warnings: Vec<Fault>,
    /// Those of the warnings that [may hide a failure](Validator::doubts).
    pub doubts: Vec<String>,
    pub source_files: Vec<PathBuf>,
    pub structure: Structure,
    pub variables: Variables,
    /// Cloned by whatever works with them.
    pub limits: Limits,
    /// Whether each node is in every design. Empty if no group is removable.
    pub must_stay: Vec<bool>,
}

impl ModelParts {
    #[inline]
    pub fn trial<'a>(&'a self, candidate: &'a Candidate) -> Trial<'a> {
        Trial { structure: &self.structure, variables: &self.variables, candidate }
    }
}

impl Model {
    /// Checks a [`Description`] that a program has built, or a [`Document`] read from a file.
    ///
    /// # Errors
    /// Every fault found, a mechanism included.
    pub fn new(description: impl Into<Document>) -> Result<Self, Error> {
        Self::check(description.into().into_parts())
    }

    fn check(document: DocumentParts) -> Result<Self, Error> {
        let DocumentParts { mut description, places, warnings, folder, files: mut source_files, is_interpreted } =
            document;
        let mut validator = Validator::new(&description, &places, Log::with_warnings(warnings))?;
        validator.is_interpreted = is_interpreted;
        let draft = validator.draft(Source::Description(folder.as_deref()));
        let limits = Limits::read(&mut validator, &draft);
        validator.log.verdict()?;

        let incomplete = || places.whole().error("is incomplete");
        let structure = draft.structure.ok_or_else(incomplete)?;
        validator.check_whole(&structure);
        validator.warn_of_unchecked_loads(&structure, &limits);
        validator.warn_of_shapes_not_as_drawn(&structure, &draft.shape);
        validator.log.verdict()?;

        let variables = Variables::new(&structure, draft.shape, draft.caps).map_err(|_| incomplete())?;
        let (warnings, doubts) = (validator.log.into_warnings(), validator.doubts);
        if let Some(folder) = folder {
            source_files.extend(draft.catalog_files.iter().map(|catalog| folder.join(&catalog.name)));
        }
        description.catalogs.extend(draft.catalog_files);
        let must_stay = if variables.presence.groups.is_empty() {
            Vec::new()
        } else {
            nodes_that_must_stay(&description, &structure)
        };
        let description = Arc::new(description);
        let mut parts =
            ModelParts { description, warnings, doubts, source_files, structure, variables, limits, must_stay };
        if is_interpreted {
            let stored = assumptions::to_store(&parts, None);
            Arc::make_mut(&mut parts.description).assumptions = stored;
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
        Description::clone(&self.0.description)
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
        &self.0.structure.units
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
    #[doc(hidden)]
    pub fn source_files(&self) -> &[PathBuf] {
        &self.0.source_files
    }

    /// The structure as drawn, in the model's length and force and in seconds.
    pub fn truss(&self) -> &Truss {
        &self.0.structure.truss
    }

    /// Its loads.
    pub fn loading(&self) -> &Loading {
        &self.0.structure.loading
    }

    /// The names of the groups whose size is to be chosen: the first variables, in order.
    pub fn open_groups(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.variables.sizes.groups().iter().map(|&group| self.0.structure.groups[group].name.as_str())
    }
}
