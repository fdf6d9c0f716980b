//! The general solver: the global matrix in nalgebra-sparse, factorised by faer's sparse Cholesky.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::cholesky::LltRef;
use faer::{Conj, MatMut, Par, Side};
use nalgebra_sparse::CscMatrix;

use crate::Error;
use crate::geometry::Geometry;
use crate::pattern::{Pattern, faer_view};
use crate::tangent::MemberStiffness;

/// Fields solved together: enough for matrix products to pay, and few enough to stay in cache.
pub(crate) const FIELDS_AT_ONCE: usize = 48;

/// The numbers of one factorisation, and the memory to work in.
pub(crate) struct SparseFactor {
    matrix: CscMatrix<f64>,
    /// The entries of the Cholesky factor.
    values: Vec<f64>,
    /// The fields being solved, as columns with a row for each equation.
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
        let symbolic = &pattern.symbolic;
        let to_factorize = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let to_solve = symbolic.solve_in_place_scratch::<f64>(FIELDS_AT_ONCE, Par::Seq);
        let mut values = Vec::new();
        values.try_reserve_exact(symbolic.len_val()).map_err(|_| Error::TooLarge)?;
        values.resize(symbolic.len_val(), 0.0);
        Ok(Self {
            matrix: pattern.zero_matrix(),
            values,
            right_hand_sides: vec![0.0; pattern.dofs.len() * FIELDS_AT_ONCE],
            scratch: MemBuffer::try_new(to_factorize.or(to_solve)).map_err(|_| Error::TooLarge)?,
        })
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

    fn factorize_assembled(&mut self, pattern: &Pattern) -> Result<(), Error> {
        let matrix = SparseColMatRef::new(faer_view(&self.matrix), self.matrix.values());
        let regularization = Default::default();
        let tuning = Default::default();
        let stack = MemStack::new(&mut self.scratch);
        pattern
            .symbolic
            .factorize_numeric_llt(&mut self.values, matrix, Side::Upper, regularization, Par::Seq, stack, tuning)
            .map_err(|_| Error::IllConditioned)?;
        Ok(())
    }

    /// Turns consecutive fields of forces into displacements. Held dofs are left alone.
    pub fn solve(&mut self, geometry: &Geometry, pattern: &Pattern, fields: &mut [f64]) {
        let field_len = geometry.field_len();
        let equations = pattern.dofs.len();
        if equations == 0 {
            return;
        }
        for fields in fields.chunks_mut(field_len * FIELDS_AT_ONCE) {
            let count = fields.len() / field_len;
            let columns = &mut self.right_hand_sides[..equations * count];
            for (column, field) in columns.chunks_mut(equations).zip(fields.chunks_mut(field_len)) {
                geometry.inclines.project(geometry.dimension, field);
                for (force, &dof) in column.iter_mut().zip(&pattern.dofs) {
                    *force = field[dof];
                }
            }
            let matrix = MatMut::from_column_major_slice_mut(columns, equations, count);
            let stack = MemStack::new(&mut self.scratch);
            LltRef::new(&pattern.symbolic, &self.values).solve_in_place_with_conj(Conj::No, matrix, Par::Seq, stack);
            for (column, field) in columns.chunks(equations).zip(fields.chunks_mut(field_len)) {
                for (&displacement, &dof) in column.iter().zip(&pattern.dofs) {
                    field[dof] = displacement;
                }
                geometry.inclines.project(geometry.dimension, field);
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
