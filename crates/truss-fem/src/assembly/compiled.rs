//! The fast path: the stiffness of bars on plain supports, written straight into the compiled kernel's blocks.

use pulp::{Scalar, Simd};

use crate::element::Bar;
use crate::linear::blocks::{Block, EdgeBlocks, Plan};

/// Writes the lower triangle of the stiffness matrix in `D` dimensions, for one design in each SIMD lane.
#[inline(always)]
pub(crate) fn assemble<S: Simd, const D: usize>(
    simd: S,
    plan: &Plan,
    bars: &[Bar],
    areas: &[S::f64s],
    values: &mut [S::f64s],
) {
    let blocks = zeroed_blocks::<S, D>(simd, plan, values);
    for ((bar, &area), edge) in bars.iter().zip(areas).zip(&plan.edges) {
        add_bar(simd, bar, simd.mul_f64s(area, simd.splat_f64s(bar.axial_stiffness())), *edge, blocks);
    }
}

/// Writes the matrix of bars of unit stiffness, plus `shift` on its diagonal.
pub(super) fn assemble_unit<const D: usize>(plan: &Plan, bars: &[Bar], shift: f64, values: &mut [f64]) {
    let blocks = zeroed_blocks::<_, D>(Scalar, plan, values);
    for column in &plan.columns {
        (0..D).for_each(|axis| blocks[column.start][axis][axis] = shift);
    }
    for (bar, edge) in bars.iter().zip(&plan.edges) {
        add_bar(Scalar, bar, 1.0, *edge, blocks);
    }
}

#[inline(always)]
fn zeroed_blocks<'a, S: Simd, const D: usize>(
    simd: S,
    plan: &Plan,
    values: &'a mut [S::f64s],
) -> &'a mut [Block<S, D>] {
    let blocks = &mut values.as_chunks_mut::<D>().0.as_chunks_mut::<D>().0[..plan.rows.len()];
    blocks.fill([[simd.splat_f64s(0.0); D]; D]);
    blocks
}

/// A bar's matrix is `[k −k; −k k]`, with `k = stiffness · n nᵀ` for its direction cosines `n`.
#[inline(always)]
fn add_bar<S: Simd, const D: usize>(
    simd: S,
    bar: &Bar,
    stiffness: S::f64s,
    edge: EdgeBlocks,
    blocks: &mut [Block<S, D>],
) {
    let cosines = &bar.centerline().cosines;
    let mut local = [[simd.splat_f64s(0.0); D]; D];
    for r in 0..D {
        let row = simd.mul_f64s(stiffness, simd.splat_f64s(cosines[r]));
        for c in 0..r + 1 {
            local[r][c] = simd.mul_f64s(row, simd.splat_f64s(cosines[c]));
            local[c][r] = local[r][c];
        }
    }
    for diagonal in edge.diagonal {
        if let Some(block) = blocks.get_mut(diagonal as usize) {
            for r in 0..D {
                for c in 0..r + 1 {
                    block[r][c] = simd.add_f64s(block[r][c], local[r][c]);
                }
            }
        }
    }
    if let Some(block) = blocks.get_mut(edge.coupling as usize) {
        for r in 0..D {
            for c in 0..D {
                block[r][c] = simd.sub_f64s(block[r][c], local[r][c]);
            }
        }
    }
}
