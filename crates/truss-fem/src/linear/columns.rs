//! faer's sparse factorisations, which allocate nothing.

use faer::dyn_stack::{MemStack, StackReq};
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LdltRef, LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};

use crate::Error;

/// The most right-hand sides in one solve.
pub(super) const SIDES: usize = 8;

#[derive(Debug)]
pub(super) struct Columns {
    symbolic: SymbolicCholesky<usize>,
    /// Whether the factor is `L Lᵀ`, rather than `L D Lᵀ`.
    is_definite: bool,
}

impl Columns {
    pub fn new(triangle: SymbolicSparseColMatRef<'_, usize>, is_definite: bool) -> Result<Self, Error> {
        // An indefinite factor has no supernodes, so that its pivots can be read.
        let supernodes = if is_definite { SupernodalThreshold::AUTO } else { SupernodalThreshold::FORCE_SIMPLICIAL };
        let params = CholeskySymbolicParams { supernodal_flop_ratio_threshold: supernodes, ..Default::default() };
        // The equations are already in the order of elimination.
        let symbolic = factorize_symbolic_cholesky(triangle, Side::Upper, SymmetricOrdering::Identity, params);
        Ok(Self { symbolic: symbolic.map_err(|_| Error::TooLarge)?, is_definite })
    }

    pub fn values(&self) -> usize {
        self.symbolic.len_val()
    }

    pub fn scratch_to_factorize(&self) -> StackReq {
        if self.is_definite {
            self.symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default())
        } else {
            self.symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default())
        }
    }

    pub fn scratch_to_solve(&self) -> StackReq {
        self.symbolic.solve_in_place_scratch::<f64>(SIDES, Par::Seq)
    }

    /// Says whether the factor exists.
    pub fn factorize(&self, matrix: SparseColMatRef<'_, usize, f64>, factor: &mut [f64], stack: &mut MemStack) -> bool {
        let (symbolic, side, threads) = (&self.symbolic, Side::Upper, Par::Seq);
        if self.is_definite {
            let (regularization, tuning) = Default::default();
            symbolic.factorize_numeric_llt(factor, matrix, side, regularization, threads, stack, tuning).is_ok()
        } else {
            let (regularization, tuning) = Default::default();
            symbolic.factorize_numeric_ldlt(factor, matrix, side, regularization, threads, stack, tuning).is_ok()
        }
    }

    pub fn negative_pivots(&self, factor: &[f64]) -> usize {
        let SymbolicCholeskyRaw::Simplicial(columns) = self.symbolic.raw() else { return 0 };
        // Each column begins with its pivot.
        columns.col_ptr()[..columns.ncols()].iter().filter(|&&first| factor[first] < 0.0).count()
    }

    /// `sides` has one right-hand side after another, each with a value for every equation.
    pub fn solve(&self, factor: &[f64], sides: &mut [f64], stack: &mut MemStack) {
        let equations = self.symbolic.nrows();
        let count = sides.len() / equations;
        let sides = MatMut::from_column_major_slice_mut(sides, equations, count);
        if self.is_definite {
            LltRef::new(&self.symbolic, factor).solve_in_place_with_conj(Conj::No, sides, Par::Seq, stack);
        } else {
            LdltRef::new(&self.symbolic, factor).solve_in_place_with_conj(Conj::No, sides, Par::Seq, stack);
        }
    }
}
