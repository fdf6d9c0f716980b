//! `L D Lᵀ` of a matrix that need not be positive definite. By Sylvester's law, it has as many negative pivots as the
//! matrix has negative eigenvalues.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::{Conj, Mat, Par, Side};
use nalgebra_sparse::CscMatrix;

use crate::Error;
use crate::geometry::Geometry;
use crate::pattern::{Pattern, faer_view};
use crate::vector::try_zeros;

pub(super) struct IndefiniteFactor {
    symbolic: SymbolicCholesky<usize>,
    values: Vec<f64>,
}

impl IndefiniteFactor {
    /// `matrix` is laid out by a [`Pattern`]. `None` if a pivot is 0.
    pub fn new(matrix: &CscMatrix<f64>) -> Result<Option<Self>, Error> {
        let params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SIMPLICIAL,
            ..Default::default()
        };
        let symbolic = factorize_symbolic_cholesky(faer_view(matrix), Side::Upper, SymmetricOrdering::Identity, params);
        let symbolic = symbolic.map_err(|_| Error::TooLarge)?;
        let mut values = try_zeros(symbolic.len_val())?;
        let mut scratch = MemBuffer::new(symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default()));
        let (matrix, stack) = (SparseColMatRef::new(faer_view(matrix), matrix.values()), MemStack::new(&mut scratch));
        let (regularization, tuning) = (Default::default(), Default::default());
        let factor =
            symbolic.factorize_numeric_ldlt(&mut values, matrix, Side::Upper, regularization, Par::Seq, stack, tuning);
        Ok(factor.is_ok().then_some(Self { symbolic, values }))
    }

    pub fn negative_pivots(&self) -> Option<usize> {
        let SymbolicCholeskyRaw::Simplicial(columns) = self.symbolic.raw() else { return None };
        // Each column begins with its pivot.
        Some(columns.col_ptr()[..columns.ncols()].iter().filter(|&&first| self.values[first] < 0.0).count())
    }

    /// Turns consecutive fields of forces, within what the supports allow, into displacements.
    pub fn solve(&self, geometry: &Geometry, pattern: &Pattern, fields: &mut [f64]) {
        let (field_len, dofs) = (geometry.field_len(), &pattern.dofs);
        let count = fields.len() / field_len;
        let mut sides = Mat::from_fn(dofs.len(), count, |equation, field| fields[field * field_len + dofs[equation]]);
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(count, Par::Seq));
        let factor = LdltRef::new(&self.symbolic, &self.values);
        factor.solve_in_place_with_conj(Conj::No, sides.as_mut(), Par::Seq, MemStack::new(&mut scratch));
        for (field, side) in fields.chunks_mut(field_len).zip(sides.col_iter()) {
            for (&dof, &displacement) in dofs.iter().zip(side.iter()) {
                field[dof] = displacement;
            }
        }
    }
}
