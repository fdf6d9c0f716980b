//! The general solver: the global matrix in nalgebra-sparse, factorised by faer's sparse Cholesky or in fronts.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::cholesky::LltRef;
use faer::{Conj, MatMut, Par, Side};
use nalgebra_sparse::CscMatrix;

use crate::Error;
use crate::geometry::Geometry;
use crate::multifrontal::{LANES, Lanes};
use crate::pattern::{Pattern, Symbolic, faer_view};
use crate::tangent::MemberStiffness;
use crate::vector::try_zeros;

/// Fields solved together: enough for matrix products to pay, and few enough to stay in cache.
pub(crate) const FIELDS_AT_ONCE: usize = 48;
/// Of those, the ones that faer gets together.
const COLUMNS_AT_ONCE: usize = 8;

/// The numbers of one factorisation, and the memory to work in.
pub(crate) struct SparseFactor {
    matrix: CscMatrix<f64>,
    /// The entries of the Cholesky factor.
    values: Vec<f64>,
    workspace: Workspace,
}

struct Workspace {
    /// The fields being solved, with a value for each equation: as columns for faer, and in lanes for the fronts.
    right_hand_sides: Vec<f64>,
    scratch: MemBuffer,
}

impl std::fmt::Debug for SparseFactor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("SparseFactor").finish_non_exhaustive()
    }
}

impl SparseFactor {
    pub fn new(pattern: &Pattern) -> Result<Self, Error> {
        let workspace = Workspace::new(pattern, true);
        Ok(Self { matrix: pattern.zero_matrix(), values: try_zeros(pattern.values())?, workspace })
    }

    /// Factorises the matrix of members with these axial stiffnesses, plus `shift` on its diagonal.
    pub fn factorize(
        &mut self,
        geometry: &Geometry,
        pattern: &Pattern,
        axial_stiffness: &dyn Fn(usize) -> f64,
        shift: f64,
    ) -> Result<(), Error> {
        pattern.assemble(geometry, axial_stiffness, shift, &mut self.matrix);
        self.factorize_assembled(pattern)
    }

    /// Factorises the matrix of these members, and says whether it is positive definite.
    pub fn factorize_tangent(&mut self, geometry: &Geometry, pattern: &Pattern, members: &[MemberStiffness]) -> bool {
        pattern.assemble_tangent(geometry, &|member| members[member], 0.0, &mut self.matrix);
        self.factorize_assembled(pattern).is_ok()
    }

    /// Assembles `K − ω² M` for members with these areas.
    pub fn assemble_vibrating(
        &mut self,
        geometry: &Geometry,
        pattern: &Pattern,
        areas: &[f64],
        eigenvalue: f64,
    ) -> &CscMatrix<f64> {
        pattern.assemble(geometry, &|member| areas[member] * geometry.bars[member].stiffness, 0.0, &mut self.matrix);
        pattern.add_mass(geometry, areas, -eigenvalue, &mut self.matrix);
        &self.matrix
    }

    pub fn factorize_assembled(&mut self, pattern: &Pattern) -> Result<(), Error> {
        let symbolic = match &pattern.symbolic {
            Symbolic::Columns(symbolic) => symbolic,
            Symbolic::Fronts(fronts) => return fronts.factorize(self.matrix.values(), &mut self.values),
        };
        let matrix = SparseColMatRef::new(faer_view(&self.matrix), self.matrix.values());
        let regularization = Default::default();
        let tuning = Default::default();
        let stack = MemStack::new(&mut self.workspace.scratch);
        symbolic
            .factorize_numeric_llt(&mut self.values, matrix, Side::Upper, regularization, Par::Seq, stack, tuning)
            .map_err(|_| Error::IllConditioned)?;
        Ok(())
    }

    /// Turns consecutive fields of forces into displacements. Held dofs are left alone.
    pub fn solve(&mut self, geometry: &Geometry, pattern: &Pattern, fields: &mut [f64]) {
        self.workspace.solve(geometry, pattern, &self.values, fields);
    }

    /// As [`solve`](Self::solve), in memory of its own, so that several threads can share the factor.
    pub fn solve_shared(&self, geometry: &Geometry, pattern: &Pattern, fields: &mut [f64]) {
        Workspace::new(pattern, false).solve(geometry, pattern, &self.values, fields);
    }
}

impl Workspace {
    fn new(pattern: &Pattern, factorizes: bool) -> Self {
        let (sides, scratch) = match &pattern.symbolic {
            Symbolic::Columns(symbolic) => {
                let mut scratch = symbolic.solve_in_place_scratch::<f64>(COLUMNS_AT_ONCE, Par::Seq);
                if factorizes {
                    scratch = scratch.or(symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()));
                }
                (COLUMNS_AT_ONCE, scratch)
            }
            Symbolic::Fronts(_) => (LANES, StackReq::EMPTY),
        };
        Self { right_hand_sides: vec![0.0; pattern.dofs.len() * sides], scratch: MemBuffer::new(scratch) }
    }

    fn solve(&mut self, geometry: &Geometry, pattern: &Pattern, values: &[f64], fields: &mut [f64]) {
        let field_len = geometry.field_len();
        let dofs = &pattern.dofs[..];
        if dofs.is_empty() {
            return;
        }
        let project = |fields: &mut [f64]| {
            for field in fields.chunks_mut(field_len) {
                geometry.inclines.project(geometry.dimension, field);
            }
        };
        project(fields);
        match &pattern.symbolic {
            Symbolic::Columns(symbolic) => {
                for fields in fields.chunks_mut(field_len * COLUMNS_AT_ONCE) {
                    self.solve_as_columns(LltRef::new(symbolic, values), dofs, field_len, fields);
                }
            }
            Symbolic::Fronts(fronts) => {
                let sides: &mut [Lanes] = &mut self.right_hand_sides.as_chunks_mut().0[..dofs.len()];
                for fields in fields.chunks_mut(field_len * LANES) {
                    for (lane, field) in fields.chunks(field_len).enumerate() {
                        for (side, &dof) in sides.iter_mut().zip(dofs) {
                            side[lane] = field[dof];
                        }
                    }
                    fronts.solve(values, sides, fields.len() / field_len);
                    for (lane, field) in fields.chunks_mut(field_len).enumerate() {
                        for (side, &dof) in sides.iter().zip(dofs) {
                            field[dof] = side[lane];
                        }
                    }
                }
            }
        }
        project(fields);
    }

    fn solve_as_columns(
        &mut self,
        factor: LltRef<'_, usize, f64>,
        dofs: &[usize],
        field_len: usize,
        fields: &mut [f64],
    ) {
        let count = fields.len() / field_len;
        let columns = &mut self.right_hand_sides[..dofs.len() * count];
        for (column, field) in columns.chunks_mut(dofs.len()).zip(fields.chunks(field_len)) {
            for (force, &dof) in column.iter_mut().zip(dofs) {
                *force = field[dof];
            }
        }
        let matrix = MatMut::from_column_major_slice_mut(columns, dofs.len(), count);
        let stack = MemStack::new(&mut self.scratch);
        factor.solve_in_place_with_conj(Conj::No, matrix, Par::Seq, stack);
        for (column, field) in columns.chunks(dofs.len()).zip(fields.chunks_mut(field_len)) {
            for (&displacement, &dof) in column.iter().zip(dofs) {
                field[dof] = displacement;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{assert_equilibrium, lattice, uneven_areas, uneven_forces};
    use crate::ordering;

    #[test]
    fn more_fields_than_one_pass_takes_are_balanced_after_a_failed_factorisation() {
        for dimension in [2, 3] {
            let geometry = lattice(dimension).geometry().unwrap();
            let areas = uneven_areas(&geometry);
            let forces = uneven_forces(&geometry, FIELDS_AT_ONCE + 2);
            let pattern = Pattern::new(&geometry, &ordering::minimum_degree(&geometry).unwrap()).unwrap();
            let mut factor = SparseFactor::new(&pattern).unwrap();
            assert_eq!(factor.factorize(&geometry, &pattern, &|_| -1.0, 0.0), Err(Error::IllConditioned));
            let axial_stiffness = |member: usize| areas[member] * geometry.bars[member].stiffness;
            factor.factorize(&geometry, &pattern, &axial_stiffness, 0.0).unwrap();
            let mut fields = forces.clone();
            factor.solve(&geometry, &pattern, &mut fields);
            assert_equilibrium(&geometry, &areas, &forces, &fields);
        }
    }
}
