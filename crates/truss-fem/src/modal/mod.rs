//! Natural modes, and the derivatives of their eigenvalues.

mod search;

use crate::eigen::shifted::{Shifted, Softening};
use crate::geometry::Bar;
use crate::motions::BarRate;
use crate::slack::Lean;
use crate::{Analyzer, Error, Grouping, Motions, Solution, Truss};

/// The lowest natural modes of one design, with the consistent mass matrix, in ascending order.
#[derive(Clone, Debug)]
pub struct Modes {
    truss: Truss,
    areas: Vec<f64>,
    eigenvalues: Vec<f64>,
    shapes: Vec<Vec<f64>>,
}

impl Modes {
    /// Each `ω²`.
    pub fn eigenvalues(&self) -> &[f64] {
        &self.eigenvalues
    }

    /// Each frequency in cycles per unit of time.
    pub fn frequencies(&self) -> impl ExactSizeIterator<Item = f64> {
        self.eigenvalues.iter().map(|eigenvalue| eigenvalue.sqrt() / std::f64::consts::TAU)
    }

    /// A mode's shape, laid out like displacements and scaled so that `φᵀMφ = 1`.
    pub fn shape(&self, mode: usize) -> Option<&[f64]> {
        self.shapes.get(mode).map(Vec::as_slice)
    }

    /// `φₐᵀ (dK/dA − ω² dM/dA) φ_b` for each group's area, with the mean `ω²` of the two modes.
    ///
    /// For `a = b` this is the derivative of a simple eigenvalue. A repeated eigenvalue has none: along any change
    /// of areas it splits at the rates given by the eigenvalues of the matrix of these terms over its modes.
    ///
    /// # Errors
    /// If a mode was not computed, or the grouping is not for this truss.
    pub fn gradient(&self, grouping: &Grouping, a: usize, b: usize) -> Result<Vec<f64>, Error> {
        Error::check_index("mode", a.max(b), self.shapes.len())?;
        grouping.check_members(self.truss.members())?;
        let geometry = self.truss.geometry();
        let eigenvalue = 0.5 * (self.eigenvalues[a] + self.eigenvalues[b]);
        let term = |member: usize| {
            member_term(&geometry.bars[member], geometry.dimension, eigenvalue, &self.shapes[a], &self.shapes[b])
        };
        Ok(grouping.sums(term))
    }

    /// As [`gradient`](Self::gradient), by each variable of shape.
    ///
    /// # Errors
    /// If a mode was not computed, or a move refers to nothing.
    pub fn shape_gradient(&self, motions: &Motions, a: usize, b: usize) -> Result<Vec<f64>, Error> {
        Error::check_index("mode", a.max(b), self.shapes.len())?;
        let geometry = self.truss.geometry();
        let eigenvalue = 0.5 * (self.eigenvalues[a] + self.eigenvalues[b]);
        let (a, b) = (&self.shapes[a], &self.shapes[b]);
        let term = |rate: &BarRate| {
            let bar = &geometry.bars[rate.member];
            let [first, second] = [a, b].map(|shape| bar.relative_motion(geometry.dimension, shape));
            let of_mass = bar.mass / 6.0 * inertia(bar, geometry.dimension, a, b) * rate.length / bar.length;
            self.areas[rate.member] * (rate.of_stiffness(bar, first, second) - eigenvalue * of_mass)
        };
        Ok(motions.rates(geometry)?.iter().map(|rates| rates.iter().map(term).sum()).collect())
    }
}

/// `aᵀ (dK/dA − ω² dM/dA) b` for the area of one member.
#[inline]
fn member_term(bar: &Bar, dimension: usize, eigenvalue: f64, a: &[f64], b: &[f64]) -> f64 {
    let stiffness_term = bar.stiffness * bar.elongation(dimension, a) * bar.elongation(dimension, b);
    stiffness_term - eigenvalue * bar.mass / 6.0 * inertia(bar, dimension, a, b)
}

/// `aᵀ [2 1; 1 2] b` along each axis. The consistent mass matrix is `m/6` times that.
#[inline]
fn inertia(bar: &Bar, dimension: usize, a: &[f64], b: &[f64]) -> f64 {
    let along = |axis| {
        let [from, to] = bar.ends.map(|end| end * dimension + axis);
        a[from] * (2.0 * b[from] + b[to]) + a[to] * (b[from] + 2.0 * b[to])
    };
    (0..dimension).map(along).sum()
}

impl Solution<'_> {
    /// The lowest `count` modes, or all that have mass if there are fewer. No member is slack in them.
    ///
    /// # Errors
    /// [`Error::NoConvergence`] or [`Error::IllConditioned`].
    pub fn modes(&mut self, count: usize) -> Result<Modes, Error> {
        self.0.factorize_for(None, Lean::Reported)?;
        let Analyzer { truss, factor, results, .. } = &mut *self.0;
        let areas = &results.areas;
        let problem = Shifted::new(truss.structure(), factor, areas, Softening::Inertia(areas));
        let modes = search::lowest_modes(problem, count.min(truss.geometry().free_dofs().count()))?;
        let (eigenvalues, shapes) = modes.into_iter().map(|mode| (mode.eigenvalue, mode.shape)).collect();
        Ok(Modes { truss: truss.clone(), areas: areas.clone(), eigenvalues, shapes })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Loading;
    use crate::fixtures::{assert_close, central_difference, lattice, uneven_areas};

    #[test]
    fn the_slopes_of_simple_eigenvalues_match_central_differences() {
        let mut builder = lattice(2);
        builder.mass(10, 0.7);
        let truss = builder.build().unwrap();
        let mut analyzer = Analyzer::new(&truss, &Loading::default()).unwrap();
        let areas = uneven_areas(truss.geometry());
        let grouping = Grouping::new(3, (0..truss.members()).map(|member| Some(member % 3))).unwrap();
        let mut modes_at = |areas: &[f64]| analyzer.solve(areas).unwrap().modes(2).unwrap();
        let modes = modes_at(&areas);
        for (group, members) in grouping.members.iter().enumerate() {
            let found = [0, 1].map(|mode| modes.gradient(&grouping, mode, mode).unwrap()[group]);
            assert_close(&found, &central_difference(&areas, members, |areas| modes_at(areas).eigenvalues), 1e-7);
        }
    }
}
