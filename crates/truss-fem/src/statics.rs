//! The steps before and after the solve, for one design in each SIMD lane. Both solvers use them.

use pulp::Simd;

use crate::geometry::Bar;
use crate::loading::{Case, Loads};

/// Writes the field of forces of one case, 0 wherever held.
#[inline(always)]
pub(crate) fn load<S: Simd, const D: usize>(
    simd: S,
    bars: &[Bar],
    areas: &[S::f64s],
    case: &Case,
    held: &[usize],
    field: &mut [S::f64s],
) {
    for (target, &force) in field.iter_mut().zip(&case.forces) {
        *target = simd.splat_f64s(force);
    }
    for (axis, &gravity) in case.gravity[..D].iter().enumerate() {
        if gravity != 0.0 {
            for (bar, &area) in bars.iter().zip(areas) {
                let half = simd.mul_f64s(area, simd.splat_f64s(0.5 * bar.mass * gravity));
                for end in bar.ends {
                    field[end * D + axis] = simd.add_f64s(field[end * D + axis], half);
                }
            }
        }
    }
    for &place in held {
        field[place] = simd.splat_f64s(0.0);
    }
}

/// Writes each result's stresses. With combinations, it first puts their fields after the solved ones.
#[inline(always)]
pub(crate) fn recover<S: Simd, const D: usize>(
    simd: S,
    bars: &[Bar],
    loads: &Loads,
    size: usize,
    fields: &mut [S::f64s],
    stresses: &mut [S::f64s],
) {
    let (solved, combined) = fields.split_at_mut(loads.solved.len() * size);
    for (index, factors) in loads.combinations.iter().enumerate() {
        let field = &mut combined[index * size..][..size];
        field.fill(simd.splat_f64s(0.0));
        for &(case, factor) in factors {
            for (sum, &value) in field.iter_mut().zip(&solved[case * size..]) {
                *sum = simd.add_f64s(*sum, simd.mul_f64s(simd.splat_f64s(factor), value));
            }
        }
    }
    let results = if loads.combinations.is_empty() { solved } else { combined };
    for result in 0..loads.results() {
        let field = results[result * size..][..size].as_chunks::<D>().0;
        for (bar, stress) in bars.iter().zip(&mut stresses[result * bars.len()..]) {
            let (from, to) = (field[bar.ends[0]], field[bar.ends[1]]);
            let mut elongation = simd.mul_f64s(simd.splat_f64s(bar.cosines[0]), simd.sub_f64s(to[0], from[0]));
            for axis in 1..D {
                let part = simd.mul_f64s(simd.splat_f64s(bar.cosines[axis]), simd.sub_f64s(to[axis], from[axis]));
                elongation = simd.add_f64s(elongation, part);
            }
            *stress = simd.mul_f64s(simd.splat_f64s(bar.stiffness), elongation);
        }
    }
}
