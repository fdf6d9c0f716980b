//! Reasons to doubt a design that its limits do not catch.

use std::f64::consts::PI;

use truss_io::Allowance;
use truss_io::internal::listed;

use crate::design::Design;
use crate::linearity::small_displacement;
use crate::model::ModelParts;
use crate::results::CaseResult;

/// Few structural materials are still elastic at this strain.
const ELASTIC_STRAIN: f64 = 0.01;
/// A member sized to its yield stress may pass it by rounding.
const ROUNDING: f64 = 1e-9;

pub(crate) fn design_warnings(design: &Design, cases: &[CaseResult]) -> Vec<String> {
    let model = &*design.model.0;
    let mut warnings = sizes_not_offered(design);
    warnings.extend(passed_beyond_yield(model, cases));
    warnings.extend(passed_beyond_buckling(design, cases));
    warnings.extend(large_displacement_limit(model));
    warnings
}

fn sizes_not_offered(design: &Design) -> Vec<String> {
    let sized = design.model.0.structure.groups.iter().zip(&design.candidate.sizes);
    let strays: Vec<_> = sized.filter(|&(group, &size)| !group.allows(size)).collect();
    match strays[..] {
        [] => Vec::new(),
        [(group, size)] => vec![format!(
            "group {:?} has the area {}, which is not among those that the model gives it",
            group.name, size.area
        )],
        _ => {
            let names = listed(strays.iter().map(|(group, _)| &group.name));
            vec![format!("groups {names} each have an area that is not among those that the model gives it")]
        }
    }
}

/// The member furthest past its elastic range among those that their checks let pass.
fn passed_beyond_yield(model: &ModelParts, cases: &[CaseResult]) -> Option<String> {
    let ModelParts { description, structure, .. } = model;
    let mut worst = None;
    let mut worst_excess = 0.0;
    for case in cases.iter().filter(|case| case.strength) {
        for (result, member) in case.members.iter().zip(&structure.members) {
            let group = &structure.groups[member.group];
            let material = &description.materials[group.material];
            let elastic_limit = material.yield_stress.unwrap_or(ELASTIC_STRAIN * material.youngs_modulus);
            let excess = result.stress.abs() / elastic_limit;
            if result.utilization <= 1.0 && excess > 1.0 + ROUNDING && excess >= worst_excess {
                worst = Some((case, result, group));
                worst_excess = excess;
            }
        }
    }
    let (case, result, group) = worst?;
    Some(format!(
        "member {:?} has a stress of {:.3e} {} in {:?}, beyond what its material bears elastically; \
         group {:?} lacks a check, or a limit's unit is wrong",
        result.id.to_string(),
        result.stress,
        structure.units.stress,
        case.name,
        group.name
    ))
}

/// The member furthest past its Euler load among those that have a radius of gyration but no check of buckling.
fn passed_beyond_buckling(design: &Design, cases: &[CaseResult]) -> Option<String> {
    let ModelParts { description, structure, .. } = &*design.model.0;
    let mut worst = None;
    let mut worst_excess = 1.0;
    for (index, member) in structure.members.iter().enumerate() {
        let group = &structure.groups[member.group];
        let cross_section = group.cross_section(design.candidate.sizes[member.group]);
        let Ok(slenderness) = group.checks.slenderness(cross_section, member.lengths()) else { continue };
        let euler_stress = description.materials[group.material].youngs_modulus * (PI / slenderness).powi(2);
        for case in cases.iter().filter(|case| case.strength && !group.checks.depends_on_size()) {
            let excess = -case.members[index].stress / euler_stress;
            if excess > worst_excess {
                worst = Some((case, index, group));
                worst_excess = excess;
            }
        }
    }
    let (case, index, group) = worst?;
    Some(format!(
        "member {:?} would buckle in {:?}, under {worst_excess:.2} times its Euler load; group {:?} needs a code",
        case.members[index].id.to_string(),
        case.name,
        group.name
    ))
}

fn large_displacement_limit(model: &ModelParts) -> Option<String> {
    let small = small_displacement(model.description.nodes.iter().map(|node| &node.at));
    let mut limits = model.description.displacement_limits.iter().map(|entry| entry.limit);
    let limit = limits.find(|&limit| matches!(limit, Allowance::Length(length) if length > small))?;
    let unit = &model.structure.units.length;
    Some(format!("a displacement limit of {limit} {unit} is large for this truss; check its unit"))
}
