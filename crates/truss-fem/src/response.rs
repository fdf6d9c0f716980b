use crate::geometry::Geometry;
use crate::loads::Loads;

/// The static results of one design. `case` counts the load cases or, if there are any, the combinations.
///
/// A `case` past the end gives empty results.
#[derive(Clone, Copy, Debug)]
pub struct Response<'a> {
    pub(crate) geometry: &'a Geometry,
    pub(crate) loads: &'a Loads,
    pub(crate) areas: &'a [f64],
    pub(crate) displacements: &'a [f64],
    pub(crate) stresses: &'a [f64],
}

impl<'a> Response<'a> {
    /// The number of load cases or combinations.
    #[inline]
    pub fn cases(&self) -> usize {
        self.loads.results()
    }

    /// Each member's area.
    #[inline]
    pub fn areas(&self) -> &'a [f64] {
        self.areas
    }

    /// The displacements, node by node: `[x₀, y₀, x₁, y₁, …]` in a plane.
    #[inline]
    pub fn displacements(&self, case: usize) -> &'a [f64] {
        self.of_case(self.displacements, case, self.geometry.field_len())
    }

    /// Each member's stress. Tension is positive.
    #[inline]
    pub fn stresses(&self, case: usize) -> &'a [f64] {
        self.of_case(self.stresses, case, self.areas.len())
    }

    /// Each member's axial force. Tension is positive.
    pub fn forces(&self, case: usize) -> impl ExactSizeIterator<Item = f64> + use<'a> {
        self.stresses(case).iter().zip(self.areas).map(|(stress, area)| stress * area)
    }

    /// The forces that the supports exert, laid out like the displacements, and 0 along free axes.
    pub fn reactions(&self, case: usize) -> Vec<f64> {
        if case >= self.cases() {
            return Vec::new();
        }
        let dimension = self.geometry.dimension;
        let applied = self.loads.applied(case);
        let mut reactions = vec![0.0; self.geometry.field_len()];
        for (reaction, force) in reactions.iter_mut().zip(&applied.forces) {
            *reaction -= force;
        }
        for ((bar, &area), force) in self.geometry.bars.iter().zip(self.areas).zip(self.forces(case)) {
            bar.add_end_forces(dimension, force, &mut reactions);
            bar.add_weight(dimension, -area, applied.gravity, &mut reactions);
        }
        for dof in self.geometry.free_dofs() {
            reactions[dof] = 0.0;
        }
        reactions
    }

    #[inline]
    fn of_case(&self, all: &'a [f64], case: usize, len: usize) -> &'a [f64] {
        if case < self.cases() { &all[case * len..][..len] } else { &[] }
    }
}
