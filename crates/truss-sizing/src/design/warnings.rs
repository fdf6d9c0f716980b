//! Reasons to doubt a design that its limits do not catch.

use truss_fem::Response;
use truss_io::{Allowance, listed};

use super::linearity::small_displacement;
use crate::design::definition::Design;
use crate::model::ModelParts;
use crate::results::Analysis;

pub(crate) fn design_warnings(design: &Design) -> Vec<String> {
    let mut warnings = sizes_not_offered(design);
    warnings.extend(large_displacement_limit(&design.model.0));
    warnings
}

fn sizes_not_offered(design: &Design) -> Vec<String> {
    let sized = design.model.0.structure().groups.iter().zip(&design.candidate.sizes);
    let strays: Vec<_> = sized.filter(|&(group, &size)| !group.allows(size)).collect();
    match strays[..] {
        [] => Vec::new(),
        [(group, &size)] => vec![format!(
            "group {:?} has the area {}, which is not among those that the model gives it",
            group.name,
            group.area(size)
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
    let unit = &model.structure().units.length;
    Some(format!("a displacement limit of {limit} {unit} is large for this truss; check its unit"))
}

pub(super) fn slack_warnings(response: Response<'_>, analysis: &Analysis) -> Vec<String> {
    let with_slack = || analysis.cases.iter().filter(|case| case.members.iter().any(|member| member.slack));
    let mut warnings = Vec::new();
    let loose = listed(
        analysis.cases.iter().enumerate().filter(|&(index, _)| response.has_play(index)).map(|(_, case)| &case.name),
    );
    if !loose.is_empty() {
        warnings.push(format!(
            "in {loose}, slack members leave the truss some play, so it was taken to lean the worse way until others \
             are just taut; prestress them with a misfit to prevent that"
        ));
    }
    let slackening = listed(with_slack().map(|case| &case.name));
    if !analysis.frequencies.is_empty() && !slackening.is_empty() {
        warnings.push(format!(
            "the frequencies are those with every member taut, but some go slack in {slackening}, where they are lower"
        ));
    }
    warnings
}
