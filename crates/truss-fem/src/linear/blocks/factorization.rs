//! Right-looking LDLᵀ: each column is finished, and its outer product is then subtracted from the later ones.

use pulp::Simd;

use super::arithmetic::{Block, sub_mul, subtract_product, subtract_symmetric_product};
use super::plan::Plan;

/// Factorises the lower triangle in `values` in place. Returns 1 in each lane whose pivots are all positive, and 0 in
/// the rest. A diagonal block ends up with its own unit lower factor below the reciprocals of its pivots.
#[inline(always)]
pub(crate) fn factorize<S: Simd, const D: usize>(simd: S, plan: &Plan, values: &mut [S::f64s]) -> S::f64s {
    let blocks = values.as_chunks_mut::<D>().0.as_chunks_mut::<D>().0;
    // The scratch column keeps `(L D)ᵀ` for each block of the column at hand.
    let (blocks, scratch) = blocks.split_at_mut(plan.rows.len());
    for entry in &plan.padding {
        blocks[entry.block][entry.row][entry.column] = simd.splat_f64s(entry.value);
    }
    let mut positive_definite = simd.splat_f64s(1.0);
    let mut targets = plan.targets.as_slice();
    for column in &plan.columns {
        let (current, later) = blocks[column.start..].split_at_mut(column.len());
        let mut diagonal = current[0];
        positive_definite = factorize_diagonal::<S, D>(simd, &mut diagonal, positive_definite);
        current[0] = diagonal;
        for (index, block) in current[1..].iter_mut().enumerate() {
            let OffDiagonal { l, ld } = OffDiagonal::<S, D>::new(simd, *block, &diagonal);
            *block = l;
            // Stored transposed, which lets the compiler pair the columns of a single matrix.
            for r in 0..D {
                for c in 0..D {
                    scratch[index][c][r] = ld[r][c];
                }
            }
            let (row_targets, rest) = targets.split_at(index + 1);
            targets = rest;
            for (&target, above) in row_targets[..index].iter().zip(&*scratch) {
                subtract_product::<S, D>(simd, &mut later[target as usize - column.end], &l, *above);
            }
            // The last target is a diagonal block, of which only the lower half is read.
            let target = &mut later[row_targets[index] as usize - column.end];
            subtract_symmetric_product::<S, D>(simd, target, &l, &ld);
        }
    }
    positive_definite
}

/// Dense LDLᵀ in place. Returns `flags` with 0 in each lane that meets a pivot that is not positive.
#[inline(always)]
fn factorize_diagonal<S: Simd, const D: usize>(simd: S, block: &mut Block<S, D>, mut flags: S::f64s) -> S::f64s {
    let zero = simd.splat_f64s(0.0);
    let one = simd.splat_f64s(1.0);
    for c in 0..D {
        let pivot = block[c][c];
        flags = simd.select_f64s(simd.greater_than_f64s(pivot, zero), flags, zero);
        block[c][c] = simd.div_f64s(one, pivot);
        // From the bottom up, so that the rows above still hold their entries undivided.
        for r in (c + 1..D).rev() {
            let multiplier = simd.mul_f64s(block[r][c], block[c][c]);
            for k in c + 1..r + 1 {
                block[r][k] = sub_mul(simd, block[r][k], multiplier, block[k][c]);
            }
            block[r][c] = multiplier;
        }
    }
    flags
}

/// A finished block below the diagonal.
struct OffDiagonal<S: Simd, const D: usize> {
    /// The block of `L`.
    l: Block<S, D>,
    /// The same before its division by the pivots.
    ld: Block<S, D>,
}

impl<S: Simd, const D: usize> OffDiagonal<S, D> {
    /// Solves each row of `block` against its column's factorised diagonal block.
    #[inline(always)]
    fn new(simd: S, block: Block<S, D>, diagonal: &Block<S, D>) -> Self {
        let mut ld = block;
        let mut l = block;
        for r in 0..D {
            for c in 0..D {
                for k in 0..c {
                    ld[r][c] = sub_mul(simd, ld[r][c], ld[r][k], diagonal[c][k]);
                }
                l[r][c] = simd.mul_f64s(ld[r][c], diagonal[c][c]);
            }
        }
        Self { l, ld }
    }
}

#[cfg(test)]
mod tests {
    use pulp::Scalar;

    use super::*;

    #[test]
    fn a_pivot_that_is_not_positive_clears_the_flag_for_good() {
        for corner in [4.0, 3.0, f64::NAN] {
            assert_eq!(factorize_diagonal(Scalar, &mut [[1.0, 0.0], [2.0, corner]], 1.0), 0.0);
        }
        assert_eq!(factorize_diagonal(Scalar, &mut [[1.0, 0.0], [2.0, 5.0]], 0.0), 0.0);
    }
}
