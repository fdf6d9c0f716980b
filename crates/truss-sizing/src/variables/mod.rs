//! The design variables. Each kind is one module, and one field of [`Variables`].
//!
//! Only this module knows the order of the variables. Limits take their derivatives from it, so a new kind adds its
//! columns here and changes no limit that it does not touch.

mod cap;
mod gradients;
mod links;
mod presence;
mod shape;
mod size;

use ga_core::Variable;

use crate::candidate::Candidate;
use crate::structure::Structure;
pub(crate) use cap::Cap;
use presence::PresenceVariables;
pub(crate) use presence::nodes_that_must_stay;
use shape::ShapeVariables;
pub(crate) use shape::{Move, ShapeVariable, move_nodes, values_as_drawn};
use size::SizeVariables;
pub(crate) use size::parse_size;

#[derive(Debug)]
pub(crate) struct Variables {
    pub sizes: SizeVariables,
    pub shape: ShapeVariables,
    pub presence: PresenceVariables,
    /// The smaller sets first, since mending a larger set that holds one cannot break it.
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

    /// Those that have derivatives: the sizes, and then the shape.
    pub fn columns(&self) -> usize {
        self.sizes.groups().len() + self.shape.list.len()
    }

    /// Whether each group's size is all there is to choose, and is chosen for itself.
    pub fn are_plain(&self) -> bool {
        self.count() == self.sizes.groups().len() && self.caps.is_empty()
    }

    /// The values that each may take.
    pub fn domains(&self, structure: &Structure) -> impl Iterator<Item = Variable> {
        let presence = self.presence.groups.iter().map(|_| Variable::integer(0, 1));
        self.sizes.domains(structure).chain(self.shape.domains()).chain(presence)
    }

    /// Gives `candidate` the sizes at the point `x`.
    #[inline]
    pub fn apply_sizes(&self, x: &[f64], structure: &Structure, candidate: &mut Candidate) {
        self.sizes.apply(x, structure, candidate);
    }

    /// The design at the point `x`, mended where it breaks a link. A relaxed one keeps its rivals and ignores the caps.
    pub fn candidate(&self, x: &[f64], structure: &Structure, must_stay: &[bool], is_relaxed: bool) -> Candidate {
        let mut candidate = Candidate { is_relaxed, ..Candidate::lightest(structure) };
        self.apply_sizes(x, structure, &mut candidate);
        let value = |variable: usize| x.get(variable).copied().unwrap_or(f64::NAN);
        candidate.shape = (self.sizes.groups().len()..self.columns()).map(value).collect();
        let sizes = &mut candidate.sizes;
        if !self.presence.groups.is_empty() {
            self.presence.apply(x.get(self.columns()..).unwrap_or_default(), structure, sizes);
            presence::remove_impossible(structure, sizes);
            if !is_relaxed {
                presence::remove_smaller_rivals(structure, sizes);
            }
            presence::remove_dangling(structure, must_stay, sizes);
        }
        self.caps.iter().filter(|_| !is_relaxed).for_each(|cap| cap.enforce(structure, sizes));
        candidate
    }

    /// `x` with the presence that its candidate has come to.
    pub fn as_taken(&self, x: &[f64], candidate: &Candidate) -> Vec<f64> {
        let presence = self.presence.groups.iter().map(|&group| f64::from(!candidate.sizes[group].is_removed()));
        x.iter().copied().take(self.columns()).chain(presence).collect()
    }

    /// The variable that sizes a group, unless the group is fixed.
    pub fn of_group(&self, group: usize) -> Option<usize> {
        self.sizes.of_group(group)
    }
}
