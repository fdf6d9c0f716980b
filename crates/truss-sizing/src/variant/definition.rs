use std::sync::Arc;

use super::requirements::Requirements;
use crate::joints::Survey;
use crate::objective::{self, Objective};
use crate::structure::Structure;
use crate::variables::Variables;

/// A model in one shape and layout: all that a search needs to evaluate a choice of sizes.
///
/// It keeps the groups that are removed, without members, and so has the same variables as its model.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub structure: Structure,
    pub variables: Variables,
    pub objective: Objective,
    pub requirements: Requirements,
    /// `None` if no joint is checked.
    pub joints: Option<Arc<Survey>>,
}

impl Variant {
    /// The joints at the `required_joints` are checked even if they are too acute.
    pub fn new(
        structure: Structure,
        variables: Variables,
        requirements: Requirements,
        required_joints: &[usize],
    ) -> Self {
        let (objective, joints) = objective_and_joints(&structure, &requirements, required_joints);
        Self { structure, variables, objective, requirements, joints }
    }

    /// Brings the rest up to date, once the structure's nodes have moved.
    pub(super) fn follow_structure(&mut self, required_joints: &[usize]) {
        self.variables.shape.follow(&self.structure);
        (self.objective, self.joints) = objective_and_joints(&self.structure, &self.requirements, required_joints);
    }

    /// The nodes whose joints are constraints, in ascending order.
    pub fn checked_joints(&self) -> impl Iterator<Item = usize> {
        self.joints.iter().flat_map(|survey| survey.checked())
    }
}

fn objective_and_joints(
    structure: &Structure,
    requirements: &Requirements,
    required_joints: &[usize],
) -> (Objective, Option<Arc<Survey>>) {
    let joints = requirements.joints.as_ref().and_then(|rules| Survey::new(structure, rules, required_joints));
    (objective::mass(structure), joints.map(Arc::new))
}
