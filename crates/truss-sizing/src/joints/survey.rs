//! The joints of one shape and layout.

use std::sync::Arc;

use super::incurable::{Incurable, set_aside};
use super::site::Site;
use super::sites::{Uncovered, find_sites};
use super::tubes::{TubeLists, Tubes};
use crate::structure::Structure;

/// How a model has its joints checked, in any shape and layout.
#[derive(Clone, Debug)]
pub(crate) struct JointRules {
    /// Whether the model asks for the check, which it otherwise gets by default.
    is_stated: bool,
    /// Whether no other shape or layout can cure a joint that no sizes can.
    is_truss_fixed: bool,
    tubes: Arc<TubeLists>,
}

impl JointRules {
    /// `None` if the model does not ask for the check, and the rules can cover none of its joints.
    pub fn new(structure: &Structure, is_stated: bool, is_truss_fixed: bool) -> Option<Self> {
        let tubes = TubeLists::new(structure);
        (is_stated || tubes.has_any()).then(|| Self { is_stated, is_truss_fixed, tubes: Arc::new(tubes) })
    }
}

/// What no choice of sizes changes about the joints.
#[derive(Debug)]
pub(crate) struct Survey {
    /// The joints that sizes can make hold, which are the constraints, and then those that none can.
    pub sites: Vec<Site>,
    pub curable: usize,
    /// Why no sizes can make the other sites hold.
    pub incurable: Vec<Incurable>,
    /// The joints that the rules do not cover, by their nodes.
    pub uncovered: Vec<(usize, Uncovered)>,
    pub tubes: Tubes,
    /// The strength cases.
    pub cases: Vec<usize>,
}

impl Survey {
    /// A joint at a `required` node is checked even if its angles are too acute, so that a search of shapes is led back
    /// from there. `None` if there is nothing to check, and the model did not ask.
    pub fn new(structure: &Structure, rules: &JointRules, required: &[usize]) -> Option<Self> {
        let (mut sites, uncovered) = find_sites(structure, &rules.tubes, required);
        let chords = sites.iter().flat_map(|site| site.chord).flatten().map(|part| part.member);
        let tubes = Tubes::new(structure, rules.tubes.clone(), chords);
        let (hopeless, incurable) =
            if rules.is_truss_fixed { set_aside(&mut sites, structure, &tubes) } else { Default::default() };
        let curable = sites.len();
        sites.extend(hopeless);
        let survey = Self { sites, curable, incurable, uncovered, tubes, cases: structure.strength_cases().collect() };
        (rules.is_stated || !survey.covers_none()).then_some(survey)
    }

    /// The nodes of the joints that are constraints, in ascending order.
    pub fn checked(&self) -> impl Iterator<Item = usize> {
        self.sites[..self.curable].iter().map(|site| site.node)
    }

    /// Whether any joint is left out only for its angles, which another shape may mend.
    pub fn has_acute(&self) -> bool {
        self.uncovered.iter().any(|&(_, why)| why == Uncovered::Acute)
    }

    /// Whether the rules cover no joint, whatever its angles.
    pub fn covers_none(&self) -> bool {
        self.sites.is_empty() && !self.has_acute()
    }
}
