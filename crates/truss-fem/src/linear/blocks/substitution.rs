//! Forward and back substitution on `N` vectors at once, which share each pass over the factor.

use pulp::{Arch, Scalar, Simd, WithSimd};

use super::arithmetic::sub_mul;
use super::plan::Plan;
use crate::linear::lanes;

/// Turns `N` consecutive right-hand sides, which are 0 but for their unknowns, into solutions.
///
/// `widen` puts an entry of the factor in the lanes: either each lane has its own factor, or all share one.
#[inline(always)]
pub(crate) fn solve<S: Simd, const D: usize, const N: usize, T: Copy>(
    simd: S,
    plan: &Plan,
    values: &[T],
    widen: impl Fn(T) -> S::f64s + Copy,
    vectors: &mut [S::f64s],
) {
    let blocks = values.as_chunks::<D>().0.as_chunks::<D>().0;
    let vectors = vectors.as_chunks_mut::<D>().0;
    forward::<S, D, N, T>(simd, plan, blocks, widen, vectors);
    backward::<S, D, N, T>(simd, plan, blocks, widen, vectors);
}

/// Solves the vector in each lane with one factor.
#[inline(always)]
pub(crate) fn solve_one<S: Simd>(simd: S, plan: &Plan, values: &[f64], vector: &mut [S::f64s]) {
    if plan.block_size == 3 {
        solve::<S, 3, 1, f64>(simd, plan, values, |value| simd.splat_f64s(value), vector);
    } else {
        solve::<S, 2, 1, f64>(simd, plan, values, |value| simd.splat_f64s(value), vector);
    }
}

/// Solves consecutive vectors with one factor, as many at a time as there are lanes.
pub(crate) fn solve_many(plan: &Plan, values: &[f64], vectors: &mut [f64]) {
    if vectors.len() == plan.vector_len {
        solve_one(Scalar, plan, values, vectors);
    } else {
        Arch::new().dispatch(ManyVectors { plan, values, vectors });
    }
}

struct ManyVectors<'a> {
    plan: &'a Plan,
    values: &'a [f64],
    vectors: &'a mut [f64],
}

impl WithSimd for ManyVectors<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (width, vector_len) = (S::F64_LANES, self.plan.vector_len.max(1));
        let mut memory = vec![0.0; (vector_len + 1) * width];
        let interleaved = &mut lanes::aligned::<S>(&mut memory)[..vector_len * width];
        for vectors in self.vectors.chunks_mut(vector_len * width) {
            for (lane, vector) in vectors.chunks(vector_len).enumerate() {
                lanes::put::<S>(vector, lane, interleaved);
            }
            solve_one(simd, self.plan, self.values, lanes::vectors::<S>(interleaved));
            for (lane, vector) in vectors.chunks_mut(vector_len).enumerate() {
                lanes::take::<S>(interleaved, lane, vector);
            }
        }
    }
}

/// Solves `L D y = f` in place.
#[inline(always)]
fn forward<S: Simd, const D: usize, const N: usize, T: Copy>(
    simd: S,
    plan: &Plan,
    blocks: &[[[T; D]; D]],
    widen: impl Fn(T) -> S::f64s,
    vectors: &mut [[S::f64s; D]],
) {
    let vertices = vectors.len() / N;
    // Each vector's values at the column's own vertex.
    let mut own = [[simd.splat_f64s(0.0); D]; N];
    for column in &plan.columns {
        let blocks = &blocks[column.clone()];
        let rows = &plan.rows[column.clone()];
        let diagonal = &blocks[0];
        let vertex = rows[0];
        for n in 0..N {
            own[n] = vectors[n * vertices + vertex];
            for r in 0..D {
                for c in 0..r {
                    own[n][r] = sub_mul(simd, own[n][r], widen(diagonal[r][c]), own[n][c]);
                }
                vectors[n * vertices + vertex][r] = simd.mul_f64s(own[n][r], widen(diagonal[r][r]));
            }
        }
        for (block, &row) in blocks[1..].iter().zip(&rows[1..]) {
            for n in 0..N {
                let mut other = vectors[n * vertices + row];
                for r in 0..D {
                    for c in 0..D {
                        other[r] = sub_mul(simd, other[r], widen(block[r][c]), own[n][c]);
                    }
                }
                vectors[n * vertices + row] = other;
            }
        }
    }
}

/// Solves `Lᵀ u = y` in place.
#[inline(always)]
fn backward<S: Simd, const D: usize, const N: usize, T: Copy>(
    simd: S,
    plan: &Plan,
    blocks: &[[[T; D]; D]],
    widen: impl Fn(T) -> S::f64s,
    vectors: &mut [[S::f64s; D]],
) {
    let vertices = vectors.len() / N;
    let mut own = [[simd.splat_f64s(0.0); D]; N];
    for column in plan.columns.iter().rev() {
        let blocks = &blocks[column.clone()];
        let rows = &plan.rows[column.clone()];
        let diagonal = &blocks[0];
        let vertex = rows[0];
        for n in 0..N {
            own[n] = vectors[n * vertices + vertex];
        }
        // The most recently solved vertex comes last, and each block is summed apart, to shorten the dependency chain.
        for (block, &row) in blocks[1..].iter().zip(&rows[1..]).rev() {
            for n in 0..N {
                let other = vectors[n * vertices + row];
                for c in 0..D {
                    let mut sum = simd.mul_f64s(widen(block[0][c]), other[0]);
                    for r in 1..D {
                        sum = simd.add_f64s(sum, simd.mul_f64s(widen(block[r][c]), other[r]));
                    }
                    own[n][c] = simd.sub_f64s(own[n][c], sum);
                }
            }
        }
        for n in 0..N {
            for c in (0..D).rev() {
                for r in c + 1..D {
                    own[n][c] = sub_mul(simd, own[n][c], widen(diagonal[r][c]), own[n][r]);
                }
            }
            vectors[n * vertices + vertex] = own[n];
        }
    }
}
