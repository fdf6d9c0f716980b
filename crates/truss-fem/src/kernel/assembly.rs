use pulp::Simd;

use super::block::Block;
use crate::geometry::Bar;
use crate::plan::Plan;

/// Writes the lower triangle of the stiffness matrix into the blocks of its factor.
#[inline(always)]
pub(super) fn assemble<S: Simd, const D: usize>(
    simd: S,
    plan: &Plan,
    bars: &[Bar],
    stiffnesses: impl Iterator<Item = S::f64s>,
    blocks: &mut [Block<S, D>],
) {
    blocks.fill([[simd.splat_f64s(0.0); D]; D]);
    for ((bar, stiffness), &member) in bars.iter().zip(stiffnesses).zip(&plan.members) {
        let local = member_stiffness::<S, D>(simd, bar, stiffness);
        for diagonal in member.diagonal {
            if let Some(block) = blocks.get_mut(diagonal as usize) {
                for r in 0..D {
                    for c in 0..r + 1 {
                        block[r][c] = simd.add_f64s(block[r][c], local[r][c]);
                    }
                }
            }
        }
        if let Some(block) = blocks.get_mut(member.coupling as usize) {
            for r in 0..D {
                for c in 0..D {
                    block[r][c] = simd.sub_f64s(block[r][c], local[r][c]);
                }
            }
        }
    }
    for entry in &plan.held_entries {
        blocks[entry.block][entry.row][entry.column] = simd.splat_f64s(entry.value);
    }
}

/// `k = (E A / L) n nᵀ` for the direction cosines `n`. The member's whole matrix is `[k −k; −k k]`.
#[inline(always)]
fn member_stiffness<S: Simd, const D: usize>(simd: S, bar: &Bar, stiffness: S::f64s) -> Block<S, D> {
    let mut local = [[simd.splat_f64s(0.0); D]; D];
    for r in 0..D {
        let row = simd.mul_f64s(stiffness, simd.splat_f64s(bar.cosines[r]));
        for c in 0..r + 1 {
            local[r][c] = simd.mul_f64s(row, simd.splat_f64s(bar.cosines[c]));
            local[c][r] = local[r][c];
        }
    }
    local
}
