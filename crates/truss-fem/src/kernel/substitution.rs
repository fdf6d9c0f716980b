//! Forward and back substitution on `N` fields at once, which share each pass over the factor.

use pulp::Simd;

use super::block::sub_mul;
use crate::plan::Plan;

/// Turns `N` consecutive fields of forces, 0 wherever held, into displacements.
///
/// `widen` puts an entry of the factor in the lanes: either each lane has its own factor, or all share one.
#[inline(always)]
pub(crate) fn solve<S: Simd, const D: usize, const N: usize, T: Copy>(
    simd: S,
    plan: &Plan,
    values: &[T],
    widen: impl Fn(T) -> S::f64s + Copy,
    fields: &mut [S::f64s],
) {
    let blocks = values.as_chunks::<D>().0.as_chunks::<D>().0;
    let fields = fields.as_chunks_mut::<D>().0;
    forward::<S, D, N, T>(simd, plan, blocks, widen, fields);
    backward::<S, D, N, T>(simd, plan, blocks, widen, fields);
}

/// Solves `L D y = f` in place.
#[inline(always)]
fn forward<S: Simd, const D: usize, const N: usize, T: Copy>(
    simd: S,
    plan: &Plan,
    blocks: &[[[T; D]; D]],
    widen: impl Fn(T) -> S::f64s,
    fields: &mut [[S::f64s; D]],
) {
    let nodes = fields.len() / N;
    // Each field's values at the column's own node.
    let mut own = [[simd.splat_f64s(0.0); D]; N];
    for column in &plan.columns {
        let blocks = &blocks[column.clone()];
        let rows = &plan.rows[column.clone()];
        let diagonal = &blocks[0];
        let node = rows[0];
        for n in 0..N {
            own[n] = fields[n * nodes + node];
            for r in 0..D {
                for c in 0..r {
                    own[n][r] = sub_mul(simd, own[n][r], widen(diagonal[r][c]), own[n][c]);
                }
                fields[n * nodes + node][r] = simd.mul_f64s(own[n][r], widen(diagonal[r][r]));
            }
        }
        for (block, &row) in blocks[1..].iter().zip(&rows[1..]) {
            for n in 0..N {
                let mut other = fields[n * nodes + row];
                for r in 0..D {
                    for c in 0..D {
                        other[r] = sub_mul(simd, other[r], widen(block[r][c]), own[n][c]);
                    }
                }
                fields[n * nodes + row] = other;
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
    fields: &mut [[S::f64s; D]],
) {
    let nodes = fields.len() / N;
    let mut own = [[simd.splat_f64s(0.0); D]; N];
    for column in plan.columns.iter().rev() {
        let blocks = &blocks[column.clone()];
        let rows = &plan.rows[column.clone()];
        let diagonal = &blocks[0];
        let node = rows[0];
        for n in 0..N {
            own[n] = fields[n * nodes + node];
        }
        // The most recently solved node comes last, and each block is summed apart, to shorten the dependency chain.
        for (block, &row) in blocks[1..].iter().zip(&rows[1..]).rev() {
            for n in 0..N {
                let other = fields[n * nodes + row];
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
            fields[n * nodes + node] = own[n];
        }
    }
}
