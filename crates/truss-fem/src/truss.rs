use std::sync::Arc;

use nalgebra_sparse::CscMatrix;

use crate::geometry::Geometry;
use crate::structure::Structure;
use crate::{Axis, Error, matrices};

/// A stable pin-jointed truss, with all the work done that does not depend on its areas. Clones share it.
#[derive(Clone, Debug)]
pub struct Truss(Arc<Structure>);

impl Truss {
    /// The most members that may take tension only. Finding the slack ones takes memory by the square of their number.
    #[doc(hidden)]
    pub const MOST_TENSION_ONLY: usize = 5_000;

    pub(crate) fn new(geometry: Geometry) -> Result<Self, Error> {
        Ok(Self(Arc::new(Structure::new(geometry)?)))
    }

    #[inline]
    pub(crate) fn structure(&self) -> &Structure {
        &self.0
    }

    #[inline]
    pub(crate) fn geometry(&self) -> &Geometry {
        &self.0.geometry
    }

    /// The same truss with its nodes at these places, which are laid out like displacements. It shares the ordering and
    /// the symbolic factorisation, and gives the results of one built afresh, bit for bit.
    ///
    /// For a truss that has the compiled kernel, it costs about as much as one analysis.
    /// [`Analyzer::move_to`](crate::Analyzer::move_to) then takes an analyser and its loads along.
    ///
    /// # Errors
    /// [`Error::Mechanism`], [`Error::ZeroLength`], or if the coordinates are too few, too many or not finite.
    pub fn moved_to(&self, coordinates: &[f64]) -> Result<Self, Error> {
        Ok(Self(Arc::new(self.0.moved_to(coordinates)?)))
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.geometry().dimension
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.geometry().nodes()
    }

    /// The number of members.
    pub fn members(&self) -> usize {
        self.geometry().bars.len()
    }

    /// The bytes in one factorisation of its stiffness matrix.
    #[doc(hidden)]
    pub fn factor_bytes(&self) -> usize {
        self.0.pattern.values() * size_of::<f64>()
    }

    /// Each member's length.
    pub fn lengths(&self) -> impl ExactSizeIterator<Item = f64> {
        self.geometry().bars.iter().map(|bar| bar.length)
    }

    /// The node and axis of each row and column of the global matrices: those that no support holds as an axis.
    pub fn degrees_of_freedom(&self) -> impl Iterator<Item = (usize, Axis)> {
        let dimension = self.dimension();
        self.geometry().free_dofs().map(move |dof| (dof / dimension, Axis::ALL[dof % dimension]))
    }

    /// The global stiffness matrix, with both triangles, the springs, and no member slack.
    ///
    /// The normal of an inclined support has a stiffness of its own, which nothing is coupled to, and no mass.
    ///
    /// # Errors
    /// Unless there is one positive area for each member.
    pub fn stiffness_matrix(&self, areas: &[f64]) -> Result<CscMatrix<f64>, Error> {
        self.geometry().check_areas(areas)?;
        Ok(matrices::stiffness(self.structure(), areas))
    }

    /// The global consistent mass matrix, with both triangles and the added masses.
    ///
    /// # Errors
    /// Unless there is one positive area for each member.
    pub fn mass_matrix(&self, areas: &[f64]) -> Result<CscMatrix<f64>, Error> {
        self.geometry().check_areas(areas)?;
        Ok(matrices::mass(self.structure(), areas))
    }
}
