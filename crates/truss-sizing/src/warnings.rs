//! Reasons to doubt a design that its limits do not catch.

use truss_io::Description;

use crate::design::Design;
use crate::model::ModelParts;
use crate::results::CaseResult;

/// Beyond this share of the truss's size, a displacement is no longer small.
const SMALL_DISPLACEMENT: f64 = 0.05;
/// Few structural materials are still elastic at this strain.
const ELASTIC_STRAIN: f64 = 0.01;
/// A member sized to its yield stress may pass it by rounding.
const ROUNDING: f64 = 1e-9;

pub(crate) fn design_warnings(design: &Design, cases: &[CaseResult]) -> Vec<String> {
    let model = &*design.model.0;
    let small = SMALL_DISPLACEMENT * extent(&model.description);
    let mut warnings = sizes_not_offered(design);
    warnings.extend(passed_beyond_yield(model, cases));
    warnings.extend(large_displacement_limit(model, small));
    warnings.extend(large_displacement(model, cases, small));
    warnings
}

/// How far the truss reaches from its first node, along any axis.
fn extent(description: &Description) -> f64 {
    let origin = &description.nodes[0].at;
    let offsets = description.nodes.iter().flat_map(|node| node.at.iter().zip(origin).map(|(a, b)| (a - b).abs()));
    offsets.fold(0.0, f64::max)
}

fn sizes_not_offered(design: &Design) -> Vec<String> {
    let mut warnings = Vec::new();
    for (group, &size) in design.model.0.structure.groups.iter().zip(&design.candidate.sizes) {
        if !group.allows(size) {
            warnings.push(format!(
                "group {:?} has the area {}, which is not among those that the model gives it",
                group.name, size.area
            ));
        }
    }
    warnings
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

fn large_displacement_limit(model: &ModelParts, small: f64) -> Option<String> {
    let limit = model.description.displacement_limits.iter().map(|entry| entry.limit).find(|&limit| limit > small)?;
    let unit = &model.structure.units.length;
    Some(format!("a displacement limit of {limit} {unit} is large for this truss; check its unit"))
}

fn large_displacement(model: &ModelParts, cases: &[CaseResult], small: f64) -> Option<String> {
    let mut worst = None;
    let mut furthest = 0.0;
    for case in cases {
        for node in &case.nodes {
            let moved = node.displacement.iter().map(|part| part.abs()).fold(0.0, f64::max);
            if moved > small && moved >= furthest {
                worst = Some((case, node));
                furthest = moved;
            }
        }
    }
    let (case, node) = worst?;
    Some(format!(
        "node {:?} moves {furthest:.3e} {} in {:?}, too far for linear analysis; \
         the truss is nearly a mechanism, or a unit is wrong",
        node.id.to_string(),
        model.structure.units.length,
        case.name
    ))
}
