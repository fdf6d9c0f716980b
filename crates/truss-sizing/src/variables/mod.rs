//! The design variables. Each kind is one module, and one field of [`Variables`].
//!
//! Only this module knows the order of the variables. Limits take their derivatives from it, so a new kind adds its
//! columns here and changes no limit that it does not touch.

mod size;

use ga_core::Variable;
use truss_fem::{Buckling, LargeDisplacements, Modes, Quantity, Solution};

use crate::candidate::Candidate;
use crate::structure::Structure;
use size::SizeVariables;
pub(crate) use size::parse_size;

#[derive(Debug)]
pub(crate) struct Variables {
    pub sizes: SizeVariables,
}

impl Variables {
    pub fn new(structure: &Structure) -> Result<Self, truss_fem::Error> {
        Ok(Self { sizes: SizeVariables::new(structure)? })
    }

    pub fn count(&self) -> usize {
        self.sizes.groups().len()
    }

    /// The values that each may take.
    pub fn domains(&self, structure: &Structure) -> impl Iterator<Item = Variable> {
        self.sizes.domains(structure)
    }

    /// Makes `candidate` the design at the point `x`.
    #[inline]
    pub fn apply(&self, x: &[f64], structure: &Structure, candidate: &mut Candidate) {
        self.sizes.apply(x, structure, candidate);
    }

    /// The variable that sizes a group, unless the group is fixed.
    pub fn of_group(&self, group: usize) -> Option<usize> {
        self.sizes.of_group(group)
    }

    pub fn mass_gradient(&self, structure: &Structure) -> impl Iterator<Item = f64> {
        self.sizes.mass_gradient(structure)
    }

    /// The gradient of each quantity in its case, one after the other, to be [scaled](Self::scale_gradient).
    pub fn response_gradients(
        &self,
        solution: &mut Solution<'_>,
        wanted: &[(Quantity, usize)],
    ) -> Result<Vec<f64>, truss_fem::Error> {
        solution.gradients(self.sizes.grouping(), wanted)
    }

    /// As [`Modes::gradient`], to be [scaled](Self::scale_gradient).
    pub fn modal_gradient(&self, modes: &Modes, a: usize, b: usize) -> Result<Vec<f64>, truss_fem::Error> {
        modes.gradient(self.sizes.grouping(), a, b)
    }

    /// As [`Solution::buckling_gradient`], to be [scaled](Self::scale_gradient).
    pub fn buckling_gradient(
        &self,
        solution: &mut Solution<'_>,
        buckling: &Buckling,
        a: usize,
        b: usize,
    ) -> Result<Vec<f64>, truss_fem::Error> {
        solution.buckling_gradient(buckling, self.sizes.grouping(), a, b)
    }

    /// As [`response_gradients`](Self::response_gradients), in the displaced position.
    pub fn displaced_gradients(
        &self,
        displaced: &LargeDisplacements,
        wanted: &[(Quantity, usize)],
    ) -> Result<Vec<f64>, truss_fem::Error> {
        displaced.gradients(self.sizes.grouping(), wanted)
    }

    /// A case's limit load, if it has met one, and then estimates of up to `count` coming ones. Each has its gradient,
    /// to be [scaled](Self::scale_gradient).
    pub fn limit_loads(
        &self,
        displaced: &LargeDisplacements,
        case: usize,
        count: usize,
    ) -> Result<Vec<(f64, Vec<f64>)>, truss_fem::Error> {
        let grouping = self.sizes.grouping();
        let mut limit_loads = Vec::new();
        if let Some(limit_load) = displaced.limit_load(case) {
            limit_loads.push((limit_load, displaced.limit_load_gradient(grouping, case)?));
        }
        limit_loads.extend(displaced.coming_limit_loads(grouping, case, count)?);
        Ok(limit_loads)
    }

    /// Multiplies a gradient by `factor`, and turns it from the units of the analysis into those of the variables.
    #[inline]
    pub fn scale_gradient(&self, gradient: &mut [f64], factor: f64, structure: &Structure) {
        let factor = factor * structure.scales.area;
        for slope in gradient {
            *slope *= factor;
        }
    }
}
