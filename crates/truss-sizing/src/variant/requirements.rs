//! The limits that a model asks for, by index. Those on the strength of members are in each group's checks.

use truss_fem::Axis;
use truss_io::Allowance;

use crate::joints::JointRules;
use crate::structure::{Kept, Structure};

#[derive(Clone, Debug, Default)]
pub(crate) struct Requirements {
    pub displacements: Vec<DisplacementRule>,
    pub frequencies: Vec<FrequencyBound>,
    pub least_buckling_factor: Option<f64>,
    /// `None` unless some shape or layout may have a joint that is checked.
    pub joints: Option<JointRules>,
    /// The least length of a member. `None` without shape variables.
    pub least_length: Option<f64>,
}

/// One limit on displacements.
#[derive(Clone, Debug)]
pub(crate) struct DisplacementRule {
    pub axes: Vec<Axis>,
    pub allowance: Allowance,
    /// The span that a share such as `L/250` is of. If it is not given, it is the distance between the supports.
    pub span: Option<f64>,
    /// `None` for every node.
    pub nodes: Option<Vec<usize>>,
    /// `None` for every service case.
    pub cases: Option<Vec<usize>>,
}

/// A lower or an upper limit on one natural frequency.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FrequencyBound {
    /// Counted from 1.
    pub mode: usize,
    pub frequency: f64,
    pub is_upper: bool,
}

impl DisplacementRule {
    /// `None` if the truss does not simply span between two supports, and no span is given.
    pub fn span_in(&self, structure: &Structure) -> Option<f64> {
        self.span.or_else(|| structure.skeleton().simple_span(structure.up))
    }

    /// How far a node may move. `None` if that is a share of a span that is not known.
    pub fn length_in(&self, structure: &Structure) -> Option<f64> {
        match self.allowance {
            Allowance::Length(length) => Some(length),
            Allowance::SpanOver(divisor) => Some(self.span_in(structure)? / divisor),
        }
    }
}

impl Requirements {
    /// The same limits on what is left of the structure. One whose nodes have all gone goes too.
    pub(super) fn reduced_to(&self, kept: &Kept) -> Self {
        let mut reduced = self.clone();
        for nodes in reduced.displacements.iter_mut().filter_map(|rule| rule.nodes.as_mut()) {
            *nodes = nodes.iter().filter_map(|&node| kept.nodes[node]).collect();
        }
        reduced.displacements.retain(|rule| rule.nodes.as_ref().is_none_or(|nodes| !nodes.is_empty()));
        reduced
    }

    /// Whether the structure has the spans and the modes that the limits speak of.
    pub(super) fn suit(&self, structure: &Structure) -> bool {
        let highest_mode = self.frequencies.iter().map(|bound| bound.mode).max();
        self.displacements.iter().all(|rule| rule.length_in(structure).is_some())
            && highest_mode.is_none_or(|mode| mode <= structure.degrees_of_freedom())
    }
}
