use ga_core::Variable;

use super::candidate::Candidate;
use super::cap::Cap;
use super::presence::{self, PresenceVariables};
use super::shape::{ShapeVariable, ShapeVariables};
use super::size::SizeVariables;
use crate::objective::Objective;
use crate::structure::Structure;

/// All that a model leaves to be chosen.
#[derive(Clone, Debug)]
pub(crate) struct Variables {
    pub sizes: SizeVariables,
    pub shape: ShapeVariables,
    pub presence: PresenceVariables,
    /// The caps on smaller sets of groups come first, since meeting a cap on a larger set cannot break them.
    pub caps: Vec<Cap>,
}

impl Variables {
    pub fn new(structure: &Structure, shape: Vec<ShapeVariable>, mut caps: Vec<Cap>) -> Result<Self, truss_fem::Error> {
        caps.sort_by_key(|cap| cap.groups.len());
        let (shape, presence) = (ShapeVariables::new(shape, structure), PresenceVariables::new(structure));
        Ok(Self { sizes: SizeVariables::new(structure)?, shape, presence, caps })
    }

    pub fn count(&self) -> usize {
        self.columns() + self.presence.groups.len()
    }

    /// The number of variables that have derivatives: the sizes, and then the shape.
    pub fn columns(&self) -> usize {
        self.sizes.groups().len() + self.shape.list.len()
    }

    /// Whether each group's size is all there is to choose, and is chosen for itself.
    pub fn are_plain(&self) -> bool {
        self.count() == self.sizes.groups().len() && self.caps.is_empty()
    }

    /// The values that each variable may take.
    pub fn domains(&self, structure: &Structure) -> impl Iterator<Item = Variable> {
        let presence = self.presence.groups.iter().map(|_| Variable::integer(0, 1));
        self.sizes.domains(structure).chain(self.shape.domains()).chain(presence)
    }

    /// Gives `candidate` the sizes at the point `x`.
    #[inline]
    pub fn apply_sizes(&self, x: &[f64], structure: &Structure, candidate: &mut Candidate) {
        self.sizes.apply(x, structure, candidate);
    }

    /// The design at the point `x`, repaired where groups overlap, dangle or break a cap. A relaxed design keeps its
    /// overlapping groups, and ignores the caps.
    pub fn candidate(&self, x: &[f64], structure: &Structure, objective: &Objective, is_relaxed: bool) -> Candidate {
        let mut candidate = Candidate { is_relaxed, ..Candidate::lightest(structure) };
        self.apply_sizes(x, structure, &mut candidate);
        let value = |variable: usize| x.get(variable).copied().unwrap_or(f64::NAN);
        candidate.shape = (self.sizes.groups().len()..self.columns()).map(value).collect();
        let sizes = &mut candidate.sizes;
        if !self.presence.groups.is_empty() {
            self.presence.apply(x.get(self.columns()..).unwrap_or_default(), structure, sizes);
            presence::remove_impossible(structure, sizes);
            if !is_relaxed {
                presence::remove_smaller_overlapping(structure, sizes);
            }
            self.presence.remove_dangling(structure, sizes);
        }
        if !is_relaxed {
            self.caps.iter().for_each(|cap| cap.enforce(structure, objective, sizes));
        }
        candidate
    }

    /// `x`, with each removable group present or not as it is in the repaired candidate.
    pub fn as_taken(&self, x: &[f64], candidate: &Candidate) -> Vec<f64> {
        let presence = self.presence.groups.iter().map(|&group| f64::from(!candidate.sizes[group].is_removed()));
        x.iter().copied().take(self.columns()).chain(presence).collect()
    }

    /// The variable that sizes a group, unless the group is fixed.
    pub fn of_group(&self, group: usize) -> Option<usize> {
        self.sizes.of_group(group)
    }
}
