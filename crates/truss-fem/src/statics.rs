//! The steps before and after the solve, for one design in each SIMD lane. Both solvers use them.

use pulp::Simd;

use crate::geometry::Bar;
use crate::loading::FactoredCase;
use crate::loads::Loads;

/// Writes the field of forces of each solved case, with the members' weight, and 0 wherever held.
#[inline(always)]
pub(crate) fn apply_loads<S: Simd, const D: usize>(
    simd: S,
    bars: &[Bar],
    loads: &Loads,
    field_len: usize,
    areas: &[S::f64s],
    fields: &mut [S::f64s],
) {
    for (index, case) in loads.solved.iter().enumerate() {
        let field = &mut fields[index * field_len..][..field_len];
        for (target, &force) in field.iter_mut().zip(&case.forces) {
            *target = simd.splat_f64s(force);
        }
        for (axis, &gravity) in case.gravity[..D].iter().enumerate() {
            if gravity != 0.0 {
                for (bar, &area) in bars.iter().zip(areas) {
                    let half_weight = simd.mul_f64s(area, simd.splat_f64s(0.5 * bar.mass * gravity));
                    for end in bar.ends {
                        field[end * D + axis] = simd.add_f64s(field[end * D + axis], half_weight);
                    }
                }
            }
        }
        for &dof in &loads.held_dofs {
            field[dof] = simd.splat_f64s(0.0);
        }
    }
}

/// Writes each result's stresses. With combinations, it first puts their fields after the solved ones.
#[inline(always)]
pub(crate) fn recover_stresses<S: Simd, const D: usize>(
    simd: S,
    bars: &[Bar],
    loads: &Loads,
    field_len: usize,
    fields: &mut [S::f64s],
    stresses: &mut [S::f64s],
) {
    let (solved, combined) = fields.split_at_mut(loads.solved.len() * field_len);
    for (index, terms) in loads.combinations.iter().enumerate() {
        superpose(simd, terms, solved, &mut combined[index * field_len..][..field_len]);
    }
    let results = if loads.combinations.is_empty() { solved } else { combined };
    for result in 0..loads.results() {
        let (nodes, _) = results[result * field_len..][..field_len].as_chunks::<D>();
        for (bar, stress) in bars.iter().zip(&mut stresses[result * bars.len()..]) {
            *stress = simd.mul_f64s(simd.splat_f64s(bar.stiffness), elongation(simd, bar, nodes));
        }
    }
}

/// Writes the displacements of one combination.
#[inline(always)]
fn superpose<S: Simd>(simd: S, terms: &[FactoredCase], solved: &[S::f64s], field: &mut [S::f64s]) {
    let field_len = field.len();
    field.fill(simd.splat_f64s(0.0));
    for &FactoredCase { case, factor } in terms {
        for (sum, &value) in field.iter_mut().zip(&solved[case * field_len..]) {
            *sum = simd.add_f64s(*sum, simd.mul_f64s(simd.splat_f64s(factor), value));
        }
    }
}

/// [`Bar::elongation`] in each lane, from the displacement of each node.
#[inline(always)]
fn elongation<S: Simd, const D: usize>(simd: S, bar: &Bar, nodes: &[[S::f64s; D]]) -> S::f64s {
    let from = nodes[bar.ends[0]];
    let to = nodes[bar.ends[1]];
    let mut sum = simd.mul_f64s(simd.splat_f64s(bar.cosines[0]), simd.sub_f64s(to[0], from[0]));
    for axis in 1..D {
        let part = simd.mul_f64s(simd.splat_f64s(bar.cosines[axis]), simd.sub_f64s(to[axis], from[axis]));
        sum = simd.add_f64s(sum, part);
    }
    sum
}
