//! The steps before and after the solve, for one design in each SIMD lane. Every solver uses them.
//!
//! Without `IMPOSED` they leave out strains and settlements.

use pulp::Simd;

use crate::element::Bar;
use crate::model::{CaseLoads, Geometry, Loads, Sections};

/// Writes the field of forces of each solved case, with the members' weight, and 0 wherever held.
#[inline(always)]
pub(super) fn apply_loads<S: Simd, const D: usize, const IMPOSED: bool>(
    simd: S,
    geometry: &Geometry,
    loads: &Loads,
    areas: &[S::f64s],
    fields: &mut [S::f64s],
) {
    let field_len = geometry.dofs.len();
    for (index, case) in loads.solved.iter().enumerate() {
        let field = &mut fields[index * field_len..][..field_len];
        apply_case::<S, D, IMPOSED>(simd, &geometry.members, case, &loads.held_dofs, areas, field);
    }
}

/// [`apply_loads`] for one case.
#[inline(always)]
pub(super) fn apply_case<S: Simd, const D: usize, const IMPOSED: bool>(
    simd: S,
    members: &[Bar],
    case: &CaseLoads,
    held_dofs: &[usize],
    areas: &[S::f64s],
    field: &mut [S::f64s],
) {
    for (target, &force) in field.iter_mut().zip(&case.forces) {
        *target = simd.splat_f64s(force);
    }
    for (axis, &gravity) in case.gravity.as_slice()[..D].iter().enumerate() {
        if gravity != 0.0 {
            for (member, &area) in members.iter().zip(areas) {
                member.add_weight_in_lanes(simd, area, axis, gravity, field);
            }
        }
    }
    if IMPOSED && let Some(imposed) = &case.imposed {
        add_to_lanes(simd, &imposed.spring_forces, field);
        for (index, (member, &area)) in members.iter().zip(areas).enumerate() {
            member.add_restraint_in_lanes::<S, D>(simd, area, imposed.on(index), field);
        }
    }
    for &dof in held_dofs {
        field[dof] = simd.splat_f64s(0.0);
    }
}

/// Adds what [`apply_case`] leaves out: the beams' weight on their bows, and their resistance to settlements.
pub(super) fn apply_to_beams(geometry: &Geometry, case: &CaseLoads, sections: Sections<'_>, field: &mut [f64]) {
    if geometry.beams.is_empty() {
        return;
    }
    for (beam, &inertia) in geometry.beams.iter().zip(sections.inertias) {
        let mut forces = beam.weight(case.gravity) * sections.areas[beam.member];
        if let Some(imposed) = &case.imposed {
            forces -= beam.elastic_forces(inertia, &beam.motion(&imposed.settlements));
        }
        beam.add_forces(&forces, field);
    }
    geometry.dofs.held().for_each(|dof| field[dof] = 0.0);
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
pub(super) fn recover_stresses<S: Simd, const D: usize, const IMPOSED: bool>(
    simd: S,
    geometry: &Geometry,
    loads: &Loads,
    fields: &mut [S::f64s],
    stresses: &mut [S::f64s],
) {
    let (members, field_len) = (&geometry.members, geometry.dofs.len());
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
        let displacements = &results[result * field_len..][..field_len];
        for (member, stress) in members.iter().zip(&mut stresses[result * members.len()..]) {
            *stress = member.stress_in_lanes::<S, D>(simd, displacements);
        }
    }
    if imposes {
        let strained = members.iter().cycle().zip(&loads.free_elongations);
        for (stress, (member, free_elongation)) in stresses.iter_mut().zip(strained) {
            *stress = simd.sub_f64s(*stress, simd.splat_f64s(member.axial_stiffness() * free_elongation));
        }
    }
}

/// Writes the displacements of one combination.
#[inline(always)]
fn superpose<S: Simd>(simd: S, terms: &[(usize, f64)], solved: &[S::f64s], field: &mut [S::f64s]) {
    let field_len = field.len();
    field.fill(simd.splat_f64s(0.0));
    for &(case, factor) in terms {
        for (sum, &value) in field.iter_mut().zip(&solved[case * field_len..]) {
            *sum = simd.add_f64s(*sum, simd.mul_f64s(simd.splat_f64s(factor), value));
        }
    }
}
