use std::sync::{Arc, Mutex};

use nalgebra_sparse::{CooMatrix, CscMatrix};

use super::stability;
use super::structure::Structure;
use crate::linear::{Factor, Method};
use crate::model::{Geometry, MOST_TENSION_ONLY, Sections};
use crate::{Axis, Error, TrussBuilder};

/// A stable structure of bars and beams, with all the work done that does not depend on its sizes. Clones share it.
#[derive(Clone, Debug)]
pub struct Truss(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    structure: Structure,
    /// The memory of the search for mechanisms, for the first analyser that needs it. Fresh pages are slow to touch.
    spare: Mutex<Option<Factor>>,
}

impl TrussBuilder {
    /// Checks the parts, orders the equations and proves the truss stable.
    ///
    /// # Errors
    /// [`Error::Mechanism`], or the first part that is malformed.
    pub fn build(&self) -> Result<Truss, Error> {
        Truss::proved_stable(Structure::new(self.geometry()?)?)
    }
}

impl Truss {
    /// The most members that may take tension only. Finding the slack ones takes memory by the square of their number.
    pub const MOST_TENSION_ONLY: usize = MOST_TENSION_ONLY;

    /// An empty builder.
    pub fn builder() -> TrussBuilder {
        TrussBuilder::default()
    }

    fn proved_stable(structure: Structure) -> Result<Self, Error> {
        let spare = Mutex::new(Some(stability::check(&structure)?));
        Ok(Self(Arc::new(Shared { structure, spare })))
    }

    #[inline]
    pub(crate) fn structure(&self) -> &Structure {
        &self.0.structure
    }

    #[inline]
    pub(crate) fn geometry(&self) -> &Geometry {
        &self.0.structure.geometry
    }

    /// Memory for an analyser's factor.
    pub(crate) fn factor(&self, method: Method) -> Result<Factor, Error> {
        let spare = self.0.spare.lock().ok().and_then(|mut spare| spare.take_if(|factor| factor.method == method));
        spare.map_or_else(|| Factor::new(&self.structure().pattern, method), Ok)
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
        let &Structure { ref geometry, ref pattern, ref slots, method } = self.structure();
        let geometry = geometry.moved_to(coordinates)?;
        Self::proved_stable(Structure { geometry, pattern: pattern.clone(), slots: slots.clone(), method })
    }

    /// See [`Geometry::imperfect`]. A shape that cannot stand is found out once it is loaded.
    pub(crate) fn imperfect(&self, offsets: &[f64], stiffness: f64) -> Self {
        let Structure { geometry, pattern, slots, .. } = self.structure();
        let geometry = geometry.imperfect(offsets, stiffness);
        let structure =
            Structure { geometry, pattern: pattern.clone(), slots: slots.clone(), method: pattern.fastest_method() };
        Self(Arc::new(Shared { structure, spare: Mutex::default() }))
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.geometry().dofs.dimension
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.geometry().dofs.nodes
    }

    /// The number of members.
    pub fn members(&self) -> usize {
        self.geometry().members.len()
    }

    /// The members that are beams, in ascending order. That is the order of their [inertias](crate::Inertia).
    pub fn beams(&self) -> impl ExactSizeIterator<Item = usize> {
        self.geometry().beams.iter().map(|beam| beam.member)
    }

    /// Unit vectors along a member, along its section's height and along its width. `None` if there is no such member.
    pub fn axes(&self, member: usize) -> Option<[[f64; 3]; 3]> {
        let Geometry { members, webs, .. } = self.geometry();
        Some(members.get(member)?.centerline().axes(webs[member]).map(Into::into))
    }

    /// The bytes in one factorisation of its stiffness matrix.
    pub fn factor_bytes(&self) -> usize {
        self.structure().pattern.factor_len() * size_of::<f64>()
    }

    /// Each member's length.
    pub fn lengths(&self) -> impl ExactSizeIterator<Item = f64> {
        self.geometry().members.iter().map(|member| member.centerline().length)
    }

    /// The node and axis of each row and column of the global matrices: those that no support holds as an axis.
    pub fn degrees_of_freedom(&self) -> impl Iterator<Item = (usize, Axis)> {
        let dofs = &self.geometry().dofs;
        dofs.free().take_while(|&dof| dof < dofs.translations()).map(|dof| dofs.locate(dof))
    }

    /// The global stiffness matrix, with both triangles, the springs, and no member slack.
    ///
    /// The normal of an inclined support has a stiffness of its own, which nothing is coupled to, and no mass.
    ///
    /// # Errors
    /// Unless there is one positive area for each member, and no member is a beam.
    pub fn stiffness_matrix(&self, areas: &[f64]) -> Result<CscMatrix<f64>, Error> {
        self.geometry().check_areas(areas)?;
        self.geometry().check_inertias(&[])?;
        Ok(self.global_matrix(|triangle| self.structure().add_stiffness(Sections { areas, inertias: &[] }, triangle)))
    }

    /// The global consistent mass matrix, with both triangles and the added masses.
    ///
    /// # Errors
    /// Unless there is one positive area for each member, and no member is a beam.
    pub fn mass_matrix(&self, areas: &[f64]) -> Result<CscMatrix<f64>, Error> {
        self.geometry().check_areas(areas)?;
        self.geometry().check_inertias(&[])?;
        Ok(self.global_matrix(|triangle| self.structure().slots.add_mass(self.geometry(), areas, 1.0, triangle)))
    }

    /// Both triangles of the matrix that `assemble` writes, over the free dofs in their own order.
    fn global_matrix(&self, assemble: impl FnOnce(&mut [f64])) -> CscMatrix<f64> {
        let entries: Vec<[usize; 2]> = self.structure().pattern.entries().collect();
        let mut triangle = vec![0.0; entries.len()];
        assemble(&mut triangle);
        let free: Vec<usize> = self.geometry().dofs.free().collect();
        let mut matrix = CooMatrix::new(free.len(), free.len());
        for (dofs, value) in entries.into_iter().zip(triangle).filter(|&(_, value)| value != 0.0) {
            let [row, column] = dofs.map(|own| free.partition_point(|&dof| dof < own));
            matrix.push(row, column, value);
            if row != column {
                matrix.push(column, row, value);
            }
        }
        CscMatrix::from(&matrix)
    }
}
