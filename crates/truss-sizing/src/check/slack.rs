//! The mechanism that slack members may leave, in words.

use truss_fem::Error;
use truss_io::Description;

use super::stability::motion_in_words;
use crate::structure::Structure;

/// The case in which slack members leave a mechanism, and the message, if that is the error.
pub(crate) fn slack_mechanism(
    description: &Description,
    structure: &Structure,
    error: &Error,
) -> Option<(usize, String)> {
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
