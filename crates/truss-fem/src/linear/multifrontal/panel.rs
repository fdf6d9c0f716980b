//! Substitution with one front's panel. A few of its columns at a time stay in the cache while they serve every
//! right-hand side. faer's kernels are slower for the many small panels.

use pulp::{Simd, WithSimd};

/// The columns that share a pass over the rows: many while enough are left, and then a few.
const MANY: usize = 6;
const FEW: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    /// Solves with the panel's triangle, and takes the result's effect from the rows below.
    Forward,
    /// Takes the effect of the rows below, and solves with the transpose of the triangle.
    Backward,
}

pub(super) struct Substitution<'a> {
    pub direction: Direction,
    /// Column after column, each `height` long.
    pub panel: &'a [f64],
    pub height: usize,
    /// The right-hand sides, each `height` long.
    pub sides: &'a mut [f64],
}

impl WithSimd for Substitution<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let width = self.panel.len().checked_div(self.height).unwrap_or(0);
        let mut done = 0;
        while done < width {
            done += match width - done {
                MANY.. => self.next_columns::<S, MANY>(simd, done, width),
                FEW.. => self.next_columns::<S, FEW>(simd, done, width),
                _ => self.next_columns::<S, 1>(simd, done, width),
            };
        }
    }
}

impl Substitution<'_> {
    /// Substitutes with the next `N` columns, and returns `N`.
    #[inline(always)]
    fn next_columns<S: Simd, const N: usize>(&mut self, simd: S, done: usize, width: usize) -> usize {
        let first = if self.direction == Direction::Forward { done } else { width - done - N };
        let mut columns = Columns::<S, N> { triangle: [[0.0; N]; N], vectors: [&[]; N], rest: [&[]; N] };
        for column in 0..N {
            let (top, below) = self.panel[(first + column) * self.height..][first..self.height].split_at(N);
            columns.triangle[column].copy_from_slice(top);
            columns.triangle[column][column] = top[column].recip();
            (columns.vectors[column], columns.rest[column]) = S::as_simd_f64s(below);
        }
        for side in self.sides.chunks_exact_mut(self.height) {
            let (own, below) = side[first..].split_at_mut(N);
            match self.direction {
                Direction::Forward => columns.forward(simd, own, below),
                Direction::Backward => columns.backward(simd, own, below),
            }
        }
        N
    }
}

struct Columns<'a, S: Simd, const N: usize> {
    /// By columns, with the reciprocals of the pivots.
    triangle: [[f64; N]; N],
    /// Below the triangle: the rows that fill SIMD vectors, and those left over.
    vectors: [&'a [S::f64s]; N],
    rest: [&'a [f64]; N],
}

impl<S: Simd, const N: usize> Columns<'_, S, N> {
    #[inline(always)]
    fn forward(&self, simd: S, own: &mut [f64], below: &mut [f64]) {
        let mut negated = [simd.splat_f64s(0.0); N];
        for column in 0..N {
            own[column] *= self.triangle[column][column];
            for row in column + 1..N {
                own[row] -= self.triangle[column][row] * own[column];
            }
            negated[column] = simd.splat_f64s(-own[column]);
        }
        let (vectors, rest) = S::as_mut_simd_f64s(below);
        for (row, vector) in vectors.iter_mut().enumerate() {
            let mut sum = *vector;
            for (column, &factor) in self.vectors.iter().zip(&negated) {
                sum = simd.mul_add_e_f64s(column[row], factor, sum);
            }
            *vector = sum;
        }
        for (row, value) in rest.iter_mut().enumerate() {
            for (column, solved) in self.rest.iter().zip(&*own) {
                *value -= column[row] * solved;
            }
        }
    }

    #[inline(always)]
    fn backward(&self, simd: S, own: &mut [f64], below: &[f64]) {
        let (vectors, rest) = S::as_simd_f64s(below);
        let mut sums = [simd.splat_f64s(0.0); N];
        for (row, &vector) in vectors.iter().enumerate() {
            for (sum, column) in sums.iter_mut().zip(&self.vectors) {
                *sum = simd.mul_add_e_f64s(column[row], vector, *sum);
            }
        }
        for column in (0..N).rev() {
            let mut value = own[column] - simd.reduce_sum_f64s(sums[column]);
            for (entry, solved) in self.rest[column].iter().zip(rest) {
                value -= entry * solved;
            }
            for row in (column + 1..N).rev() {
                value -= self.triangle[column][row] * own[row];
            }
            own[column] = value * self.triangle[column][column];
        }
    }
}
