//! Whether the joints are checked, and warnings of those that cannot be or cannot pass.

use truss_io::{Message, Part, listed};

use super::validator::Validator;
use crate::joints::{JointRules, Uncovered};
use crate::structure::Structure;
use crate::variant::Variant;

const WELDED: &str = "welded";
const UNCHECKED: &str = "unchecked";

impl Validator<'_> {
    fn says_joints_are(&self, word: &str) -> bool {
        self.description.joints.as_ref().is_some_and(|kind| kind.trim().eq_ignore_ascii_case(word))
    }

    pub(super) fn check_kind_of_joints(&mut self) {
        if let Some(kind) = &self.description.joints
            && !self.says_joints_are(WELDED)
            && !self.says_joints_are(UNCHECKED)
        {
            let message = format!("has the joints {kind:?}, but they must be {WELDED:?} or {UNCHECKED:?}");
            self.log.fault(self.whole().field("joints"), message);
        }
    }

    pub(super) fn joint_rules(&self, structure: &Structure) -> Option<JointRules> {
        if self.says_joints_are(UNCHECKED) {
            return None;
        }
        let is_fixed = self.description.shape.is_empty() && !structure.groups.iter().any(|group| group.is_removable);
        JointRules::new(structure, self.says_joints_are(WELDED), is_fixed)
    }

    pub(super) fn warn_of_joints(&mut self, drawn: &Variant) {
        let Some(survey) = &drawn.joints else { return };
        if survey.covers_none() && drawn.structure.overlapping_groups.is_empty() {
            let inner = survey.uncovered.iter().find(|(_, why)| !matches!(why, Uncovered::Bearing | Uncovered::Knee));
            let example = inner.or(survey.uncovered.first()).map(|(_, why)| format!("; for one, {}", why.cause()));
            let message = format!("has welded joints, but the rules cover none of them{}", example.unwrap_or_default());
            self.log.warn(self.whole(), message);
        }
        for incurable in &survey.incurable {
            let names = listed(incurable.nodes.iter().map(|&node| &self.description.nodes[node].id));
            let joints = if incurable.nodes.len() == 1 { "joint" } else { "joints" };
            let cause =
                format!("the {joints} at {names} cannot pass, so no design will be feasible: {}", incurable.cause);
            let hint = "give it another, or add joints: \"unchecked\" and design them yourself";
            self.log.warn(self.place(Part::Nodes, incurable.nodes[0]), Message::hinted(cause, hint));
        }
    }
}
