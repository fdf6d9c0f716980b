//! The compiled solver: assembly, block LDLᵀ and substitution, for one design in each SIMD lane.
//!
//! One design runs the same code on one scalar lane. Nothing is fused or reordered, so every instruction set
//! gives the same bits. All is inlined so that it compiles for the instruction set chosen at run time.
#![expect(clippy::needless_range_loop, reason = "indices mirror the formulas, and the loops unroll")]

use pulp::Simd;

use crate::geometry::Bar;
use crate::plan::Plan;

type Block<S, const D: usize> = [[<S as Simd>::f64s; D]; D];

/// The values that [`factorize`] needs: the factor and one column of scratch.
pub(crate) fn storage(plan: &Plan, dimension: usize) -> usize {
    (plan.rows.len() + plan.height) * dimension * dimension
}

/// `a − b c`.
#[inline(always)]
fn less<S: Simd>(simd: S, a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
    simd.sub_f64s(a, simd.mul_f64s(b, c))
}

/// Assembles and factorises into `values`. Returns 1 in each lane whose pivots are all positive, and 0 in the rest.
///
/// A diagonal block ends up with its own unit lower factor below the reciprocals of its pivots.
#[inline(always)]
pub(crate) fn factorize<S: Simd, const D: usize>(
    simd: S,
    plan: &Plan,
    bars: &[Bar],
    areas: &[S::f64s],
    values: &mut [S::f64s],
) -> S::f64s {
    let (zero, one) = (simd.splat_f64s(0.0), simd.splat_f64s(1.0));
    let blocks = values.as_chunks_mut::<D>().0.as_chunks_mut::<D>().0;
    let (blocks, unscaled) = blocks.split_at_mut(plan.rows.len());
    assemble::<S, D>(simd, plan, bars, areas, blocks);
    let mut sound = one;
    let mut targets = plan.targets.as_slice();
    for column in &plan.columns {
        let (own, later) = blocks[column.start..].split_at_mut(column.len());
        let mut diagonal = own[0];
        for c in 0..D {
            sound = simd.select_f64s(simd.greater_than_f64s(diagonal[c][c], zero), sound, zero);
            diagonal[c][c] = simd.div_f64s(one, diagonal[c][c]);
            for r in (c + 1..D).rev() {
                let multiplier = simd.mul_f64s(diagonal[r][c], diagonal[c][c]);
                for k in c + 1..r + 1 {
                    diagonal[r][k] = less(simd, diagonal[r][k], multiplier, diagonal[k][c]);
                }
                diagonal[r][c] = multiplier;
            }
        }
        own[0] = diagonal;
        for (count, block) in own[1..].iter_mut().enumerate() {
            let (mut reduced, mut scaled) = (*block, *block);
            for r in 0..D {
                for c in 0..D {
                    for k in 0..c {
                        reduced[r][c] = less(simd, reduced[r][c], reduced[r][k], diagonal[c][k]);
                    }
                    scaled[r][c] = simd.mul_f64s(reduced[r][c], diagonal[c][c]);
                }
            }
            *block = scaled;
            // Stored transposed, which lets the compiler pair the columns of a single design.
            for r in 0..D {
                for c in 0..D {
                    unscaled[count][c][r] = reduced[r][c];
                }
            }
            let (row_targets, rest) = targets.split_at(count + 1);
            targets = rest;
            for (&target, other) in row_targets[..count].iter().zip(&*unscaled) {
                subtract_product::<S, D>(simd, &mut later[target as usize - column.end], &scaled, *other);
            }
            // The last target is a diagonal block, of which only the lower half is read.
            let target = &mut later[row_targets[count] as usize - column.end];
            for r in 0..D {
                for c in 0..r + 1 {
                    for k in 0..D {
                        target[r][c] = less(simd, target[r][c], scaled[r][k], reduced[c][k]);
                    }
                }
            }
        }
    }
    sound
}

#[inline(always)]
fn subtract_product<S: Simd, const D: usize>(
    simd: S,
    target: &mut Block<S, D>,
    left: &Block<S, D>,
    right: Block<S, D>,
) {
    for r in 0..D {
        let mut row = target[r];
        for k in 0..D {
            for c in 0..D {
                row[c] = less(simd, row[c], left[r][k], right[k][c]);
            }
        }
        target[r] = row;
    }
}

#[inline(always)]
fn assemble<S: Simd, const D: usize>(
    simd: S,
    plan: &Plan,
    bars: &[Bar],
    areas: &[S::f64s],
    blocks: &mut [Block<S, D>],
) {
    let zeros = [[simd.splat_f64s(0.0); D]; D];
    blocks.fill(zeros);
    for ((bar, &area), &[from, to, between]) in bars.iter().zip(areas).zip(&plan.slots) {
        let stiffness = simd.mul_f64s(area, simd.splat_f64s(bar.stiffness));
        let mut local = zeros;
        for r in 0..D {
            let row = simd.mul_f64s(stiffness, simd.splat_f64s(bar.cosines[r]));
            for c in 0..r + 1 {
                local[r][c] = simd.mul_f64s(row, simd.splat_f64s(bar.cosines[c]));
                local[c][r] = local[r][c];
            }
        }
        for end in [from, to] {
            let Some(block) = blocks.get_mut(end as usize) else { continue };
            for r in 0..D {
                for c in 0..r + 1 {
                    block[r][c] = simd.add_f64s(block[r][c], local[r][c]);
                }
            }
        }
        let Some(block) = blocks.get_mut(between as usize) else { continue };
        for r in 0..D {
            for c in 0..D {
                block[r][c] = simd.sub_f64s(block[r][c], local[r][c]);
            }
        }
    }
    for &(block, r, c, value) in &plan.constants {
        blocks[block][r][c] = simd.splat_f64s(value);
    }
}

/// Turns `N` consecutive fields of forces, 0 wherever held, into displacements. `widen` puts an entry of the factor
/// in the lanes.
#[inline(always)]
pub(crate) fn solve<S: Simd, const D: usize, const N: usize, T: Copy>(
    simd: S,
    plan: &Plan,
    values: &[T],
    widen: impl Fn(T) -> S::f64s,
    fields: &mut [S::f64s],
) {
    let blocks = values.as_chunks::<D>().0.as_chunks::<D>().0;
    let fields = fields.as_chunks_mut::<D>().0;
    let nodes = fields.len() / N;
    let mut own = [[simd.splat_f64s(0.0); D]; N];
    for column in &plan.columns {
        let (blocks, rows) = (&blocks[column.clone()], &plan.rows[column.clone()]);
        for n in 0..N {
            own[n] = fields[n * nodes + rows[0]];
            for r in 0..D {
                for c in 0..r {
                    own[n][r] = less(simd, own[n][r], widen(blocks[0][r][c]), own[n][c]);
                }
                fields[n * nodes + rows[0]][r] = simd.mul_f64s(own[n][r], widen(blocks[0][r][r]));
            }
        }
        for (block, &row) in blocks[1..].iter().zip(&rows[1..]) {
            for n in 0..N {
                let mut other = fields[n * nodes + row];
                for r in 0..D {
                    for c in 0..D {
                        other[r] = less(simd, other[r], widen(block[r][c]), own[n][c]);
                    }
                }
                fields[n * nodes + row] = other;
            }
        }
    }
    for column in plan.columns.iter().rev() {
        let (blocks, rows) = (&blocks[column.clone()], &plan.rows[column.clone()]);
        for n in 0..N {
            own[n] = fields[n * nodes + rows[0]];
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
                    own[n][c] = less(simd, own[n][c], widen(blocks[0][r][c]), own[n][r]);
                }
            }
            fields[n * nodes + rows[0]] = own[n];
        }
    }
}
