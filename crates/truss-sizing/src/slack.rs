//! What is said of members that go slack.

use truss_fem::{Error, Response};
use truss_io::Description;
use truss_io::listed;

use crate::results::Analysis;
use crate::structure::Structure;
use crate::validation::motion_in_words;

/// The case in which slack members leave a mechanism, and the message, if that is the error.
pub(crate) fn mechanism(description: &Description, structure: &Structure, error: &Error) -> Option<(usize, String)> {
    let &Error::SlackMechanism { case, member, node, direction, .. } = error else { return None };
    let message = format!(
        "the truss is a mechanism in {} {:?}: once member {:?} is slack, node {:?} can move {} without stretching any \
         member; add a member that pulls the other way, or one that takes compression",
        if description.combinations.is_empty() { "load case" } else { "combination" },
        structure.cases[case].name,
        description.members[member].id.to_string(),
        description.nodes[node].id.to_string(),
        motion_in_words(&direction[..structure.truss.dimension()]),
    );
    Some((case, message))
}

pub(crate) fn warnings(response: Response<'_>, analysis: &Analysis) -> Vec<String> {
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
