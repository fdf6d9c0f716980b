//! The steps before and after the solve, for one design in each SIMD lane. Both solvers use them.
//!
//! Without `IMPOSED` they leave out strains and settlements.

use pulp::Simd;

use crate::geometry::Bar;
use crate::loading::FactoredCase;
use crate::loads::{CaseLoads, Imposed, Loads};

/// Writes the field of forces of each solved case, with the members' weight, and 0 wherever held.
#[inline(always)]
pub(crate) fn apply_loads<S: Simd, const D: usize, const IMPOSED: bool>(
    simd: S,
    bars: &[Bar],
    loads: &Loads,
    field_len: usize,
    areas: &[S::f64s],
    fields: &mut [S::f64s],
) {
    for (index, case) in loads.solved.iter().enumerate() {
        apply_case::<S, D, IMPOSED>(
            simd,
            bars,
            case,
            &loads.held_dofs,
            areas,
            &mut fields[index * field_len..][..field_len],
        );
    }
}

/// [`apply_loads`] for one case.
#[inline(always)]
pub(crate) fn apply_case<S: Simd, const D: usize, const IMPOSED: bool>(
    simd: S,
    bars: &[Bar],
    case: &CaseLoads,
    held_dofs: &[usize],
    areas: &[S::f64s],
    field: &mut [S::f64s],
) {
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
    if IMPOSED && let Some(imposed) = &case.imposed {
        add_restraint_forces::<S, D>(simd, bars, imposed, areas, field);
    }
    for &dof in held_dofs {
        field[dof] = simd.splat_f64s(0.0);
    }
}

/// Adds the forces with which strained members and springs push on nodes that have moved only as their supports have.
#[inline(always)]
fn add_restraint_forces<S: Simd, const D: usize>(
    simd: S,
    bars: &[Bar],
    imposed: &Imposed,
    areas: &[S::f64s],
    field: &mut [S::f64s],
) {
    add_to_lanes(simd, &imposed.spring_forces, field);
    for ((bar, &area), free_elongation) in bars.iter().zip(areas).zip(&imposed.elongations) {
        let pressure = bar.stiffness * (free_elongation - bar.elongation(D, &imposed.settlements));
        let [from, to] = bar.ends;
        for (axis, cosine) in bar.cosines[..D].iter().enumerate() {
            let force = simd.mul_f64s(area, simd.splat_f64s(pressure * cosine));
            field[from * D + axis] = simd.sub_f64s(field[from * D + axis], force);
            field[to * D + axis] = simd.add_f64s(field[to * D + axis], force);
        }
    }
}

#[inline(always)]
fn add_to_lanes<S: Simd>(simd: S, values: &[f64], sums: &mut [S::f64s]) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        *sum = simd.add_f64s(*sum, simd.splat_f64s(value));
    }
}

/// Writes each result's stresses. It first adds the settlements to the solved fields, and puts those of any
/// combinations after them.
#[inline(always)]
pub(crate) fn recover_stresses<S: Simd, const D: usize, const IMPOSED: bool>(
    simd: S,
    bars: &[Bar],
    loads: &Loads,
    field_len: usize,
    fields: &mut [S::f64s],
    stresses: &mut [S::f64s],
) {
    let (solved, combined) = fields.split_at_mut(loads.solved.len() * field_len);
    let imposes = IMPOSED && loads.imposes();
    if imposes {
        for (index, case) in loads.solved.iter().enumerate() {
            if let Some(imposed) = &case.imposed {
                add_to_lanes(simd, &imposed.settlements, &mut solved[index * field_len..]);
            }
        }
    }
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
    if imposes {
        for ((stress, free_elongation), bar) in
            stresses.iter_mut().zip(&loads.free_elongations).zip(bars.iter().cycle())
        {
            *stress = simd.sub_f64s(*stress, simd.splat_f64s(bar.stiffness * free_elongation));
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
