//! Reasons to doubt a design that its limits do not catch.

use truss_io::Allowance;
use truss_io::listed;

use crate::design::Design;
use crate::linearity::small_displacement;
use crate::model::ModelParts;

pub(crate) fn design_warnings(design: &Design) -> Vec<String> {
    let mut warnings = sizes_not_offered(design);
    warnings.extend(large_displacement_limit(&design.model.0));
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

fn large_displacement_limit(model: &ModelParts) -> Option<String> {
    let small = small_displacement(model.description.nodes.iter().map(|node| &node.at));
    let mut limits = model.description.displacement_limits.iter().map(|entry| entry.limit);
    let limit = limits.find(|&limit| matches!(limit, Allowance::Length(length) if length > small))?;
    let unit = &model.structure.units.length;
    Some(format!("a displacement limit of {limit} {unit} is large for this truss; check its unit"))
}
