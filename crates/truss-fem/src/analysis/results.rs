use super::response::Response;
use crate::Inertia;
use crate::model::{Geometry, Loads};

/// Which end is meant of any play that slack members leave a truss.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lean {
    /// The end with the larger displacements.
    Reported,
    Other,
}

/// The memory behind a [`Response`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Results {
    pub areas: Vec<f64>,
    pub inertias: Vec<Inertia>,
    /// The displacements of the solved cases, then those of the combinations.
    pub fields: Vec<f64>,
    /// The stresses of each result.
    pub stresses: Vec<f64>,
    /// Whether each member is slack, laid out like the stresses. Empty if none can be.
    pub slack: Vec<bool>,
    /// Whether each result has play. Empty if no member can be slack.
    pub has_play: Vec<bool>,
    /// For the results that have play, those at its other end.
    pub other_lean: Option<Box<Self>>,
}

impl Results {
    pub fn new(geometry: &Geometry, loads: &Loads) -> Self {
        Self {
            areas: vec![0.0; geometry.members.len()],
            inertias: vec![Inertia::default(); geometry.beams.len()],
            fields: vec![0.0; (loads.solved.len() + loads.combinations.len()) * geometry.dofs.len()],
            stresses: vec![0.0; loads.results() * geometry.members.len()],
            slack: vec![false; if geometry.ties.is_empty() { 0 } else { loads.results() * geometry.members.len() }],
            ..Self::default()
        }
    }

    pub fn of_lean(&self, lean: Lean) -> &Self {
        self.other_lean.as_deref().filter(|_| lean == Lean::Other).unwrap_or(self)
    }

    pub fn of_lean_mut(&mut self, lean: Lean) -> &mut Self {
        if lean == Lean::Other { self.other_lean.get_or_insert_default() } else { self }
    }

    /// The ends of the play in one result, or just the one.
    pub fn leans(&self, result: usize) -> &'static [Lean] {
        if self.has_play.get(result) == Some(&true) { &[Lean::Reported, Lean::Other] } else { &[Lean::Reported] }
    }

    /// Where the displacements that are reported start in `fields`.
    #[inline]
    pub fn first_reported(&self, geometry: &Geometry, loads: &Loads) -> usize {
        self.fields.len() - loads.results() * geometry.dofs.len()
    }

    #[inline]
    pub fn response<'a>(&'a self, geometry: &'a Geometry, loads: &'a Loads) -> Response<'a> {
        let displacements = &self.fields[self.first_reported(geometry, loads)..];
        let Self { areas, inertias, stresses, slack, has_play, .. } = self;
        Response { geometry, loads, areas, inertias, displacements, stresses, slack, has_play, displaced_at: &[] }
    }
}
