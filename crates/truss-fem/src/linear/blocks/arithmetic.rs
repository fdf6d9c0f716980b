//! Arithmetic on the blocks of the factor.

use pulp::Simd;

/// The entries that couple two vertices, row by row.
pub(crate) type Block<S, const D: usize> = [[<S as Simd>::f64s; D]; D];

/// `a − b c`, rounded twice.
#[inline(always)]
pub(super) fn sub_mul<S: Simd>(simd: S, a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
    simd.sub_f64s(a, simd.mul_f64s(b, c))
}

/// `target −= left right`.
#[inline(always)]
pub(super) fn subtract_product<S: Simd, const D: usize>(
    simd: S,
    target: &mut Block<S, D>,
    left: &Block<S, D>,
    right: Block<S, D>,
) {
    for r in 0..D {
        let mut row = target[r];
        for k in 0..D {
            for c in 0..D {
                row[c] = sub_mul(simd, row[c], left[r][k], right[k][c]);
            }
        }
        target[r] = row;
    }
}

/// `target −= left rightᵀ`, in the lower triangle only.
#[inline(always)]
pub(super) fn subtract_symmetric_product<S: Simd, const D: usize>(
    simd: S,
    target: &mut Block<S, D>,
    left: &Block<S, D>,
    right: &Block<S, D>,
) {
    for r in 0..D {
        for c in 0..r + 1 {
            for k in 0..D {
                target[r][c] = sub_mul(simd, target[r][c], left[r][k], right[c][k]);
            }
        }
    }
}
