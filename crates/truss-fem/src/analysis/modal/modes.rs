use super::search;
use crate::analysis::results::Lean;
use crate::analysis::shifted::Shifted;
use crate::analysis::solution::{Analysis, Solution};
use crate::{Error, Truss};

/// The lowest natural modes of one design, with the consistent mass matrix, in ascending order.
#[derive(Clone, Debug)]
pub struct Modes {
    pub(crate) truss: Truss,
    pub(crate) areas: Vec<f64>,
    pub(crate) eigenvalues: Vec<f64>,
    pub(crate) shapes: Vec<Vec<f64>>,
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
}

impl Solution<'_> {
    /// The lowest `count` modes, or all that have mass if there are fewer. No member is slack in them.
    ///
    /// # Errors
    /// [`Error::NoConvergence`] or [`Error::IllConditioned`].
    pub fn modes(&mut self, count: usize) -> Result<Modes, Error> {
        self.0.factorize_for(None, Lean::Reported)?;
        let Analysis { truss, factor, results, .. } = &mut *self.0;
        let areas = &results.areas;
        let problem = Shifted::vibrating(truss.structure(), factor, areas);
        let modes = search::lowest_modes(problem, count.min(truss.geometry().dofs.free().count()))?;
        let (eigenvalues, shapes) = modes.into_iter().map(|mode| (mode.eigenvalue, mode.shape)).collect();
        Ok(Modes { truss: truss.clone(), areas: areas.clone(), eigenvalues, shapes })
    }
}
