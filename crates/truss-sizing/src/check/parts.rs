use std::path::PathBuf;
use std::sync::Arc;

use truss_io::{Description, Fault};

use crate::limits::Limits;
use crate::structure::Structure;
use crate::variables::Variables;
use crate::variant::Variant;

/// A description that has passed its check, and what was made of it.
#[derive(Debug)]
pub(crate) struct ModelParts {
    /// With the catalogue files that it names written into it. It has the labels of all that the structure indexes.
    pub description: Description,
    pub warnings: Vec<Fault>,
    /// The warnings that may hide a failure, each with its cure.
    pub doubts: Vec<String>,
    pub source_files: Vec<PathBuf>,
    /// The model as it is drawn, with all its groups.
    pub drawn: Arc<Variant>,
    /// The limits of that variant. Whatever works with them clones them, and the clones share their tables.
    pub limits: Limits,
}

impl ModelParts {
    pub fn structure(&self) -> &Structure {
        &self.drawn.structure
    }

    pub fn variables(&self) -> &Variables {
        &self.drawn.variables
    }
}
