//! A design as it is built: the same sizes, in a model that is drawn in the design's shape and layout.

use std::sync::Arc;

use truss_io::{Description, Error, Fault, Log, Place};

use super::definition::Design;
use super::remainder::remainder;
use crate::limits::Limits;
use crate::model::{Model, ModelParts};
use crate::variant::{Defect, Layout};

const WHERE: &str = "in the design's shape and layout";

impl Design {
    /// The design of a model that is drawn as it is built, by the same steps as a search takes.
    pub(super) fn as_built(&self) -> Result<Self, Error> {
        if self.model.0.variables().are_plain() {
            return Ok(self.clone());
        }
        let mut layout = Layout::new(self.model.0.drawn.clone(), self.candidate.removed());
        let description = remainder(&self.model.0, &layout, &self.candidate.shape);
        let drawn = layout.variant(&self.candidate.shape).map_err(|defect| self.explain(defect, &description))?;
        if let Some(pair) = drawn.structure.overlapping_groups.first() {
            let [a, b] = pair.map(|group| &drawn.structure.groups[group].name);
            return Err(
                Place::default().error(format!("members of groups {a:?} and {b:?} overlap, so one must be removed"))
            );
        }
        let (warnings, doubts) = (self.model.0.warnings.clone(), self.model.0.doubts.clone());
        let limits = Limits::new(&drawn);
        let parts = ModelParts { description, warnings, doubts, source_files: Vec::new(), drawn, limits };
        Ok(Self { model: Model(Arc::new(parts)), candidate: self.candidate.clone() })
    }

    /// Checks the shape and layout that it is `built` in as a model file is checked, so that the sized model can be read
    /// again. Returns the warnings that its own model does not have.
    pub(super) fn check_in_full(&self, built: &Description) -> Result<Vec<String>, Error> {
        let model = &self.model.0;
        if model.variables().count() == model.variables().sizes.groups().len() {
            return Ok(Vec::new());
        }
        let mut description = built.clone();
        self.fix_shape_and_layout(&mut description);
        let checked = Model::new(description).map_err(|error| {
            // The paths of the faults are in a description that nobody has seen.
            let mut log = Log::default();
            error.faults().iter().for_each(|fault| log.fault(Place::default(), format!("{WHERE}, {}", fault.message)));
            log.verdict().err().unwrap_or(error)
        })?;
        let is_new = |warning: &&Fault| model.warnings.iter().all(|known| known.message != warning.message);
        let mut warnings: Vec<String> =
            checked.warnings().iter().filter(is_new).map(|warning| format!("{WHERE}, {}", warning.message)).collect();
        if built.displacement_limits.len() < model.description.displacement_limits.len() {
            warnings.push("a displacement limit has gone, since all the nodes that it names were removed".into());
        }
        Ok(warnings)
    }

    fn explain(&self, defect: Defect, built: &Description) -> Error {
        let name = |node: usize| built.nodes[node].id.to_string();
        let cause = match defect {
            Defect::Unsound => match self.check_in_full(built) {
                Err(error) => return error,
                Ok(_) => "the truss does not stand as it is drawn, which its welded joints require".into(),
            },
            Defect::LostJoint(node) => {
                format!("the joint at {:?} can be checked in other shapes, but not in this one", name(node))
            }
            Defect::LooseNode(node) => format!("nothing holds node {:?} out of the plane", name(node)),
        };
        Place::default().error(format!("{WHERE}, {cause}"))
    }
}
