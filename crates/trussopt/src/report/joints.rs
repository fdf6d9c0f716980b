//! What the terminal and the page say of welded joints.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use truss_sizing::output::DetailUnit;
use truss_sizing::{Analysis, JointMember, JointResult};

const MOST_NODES_NAMED: usize = 12;

/// The nodes of some joints, as a list in a sentence.
pub(super) fn nodes(joints: &[&JointResult]) -> String {
    let names: Vec<_> = joints.iter().take(MOST_NODES_NAMED).map(|joint| joint.node.to_string()).collect();
    let more = joints.len().checked_sub(MOST_NODES_NAMED).filter(|&more| more > 0);
    names.join(", ") + &more.map(|more| format!(" and {more} more")).unwrap_or_default()
}

/// Gathers the joints that have one key, in the order of the first of each.
fn gathered<'a>(joints: impl Iterator<Item = (String, &'a JointResult)>) -> Vec<(String, Vec<&'a JointResult>)> {
    let mut places = BTreeMap::new();
    let mut sets: Vec<(String, Vec<_>)> = Vec::new();
    for (key, joint) in joints {
        let place = *places.entry(key.clone()).or_insert(sets.len());
        if place == sets.len() {
            sets.push((key, Vec::new()));
        }
        sets[place].1.push(joint);
    }
    sets
}

/// What the schedule has no room for, as sentences.
pub(super) fn notes(analysis: &Analysis) -> Vec<String> {
    let notes = analysis.joints.iter().flat_map(|joint| {
        let out_of_range =
            joint.broken_rule.as_ref().map(|rule| format!("out of range, since the rules hold only if {rule}"));
        let if_straight =
            if joint.if_running_on.is_some() { "; it is checked as if the chord ran straight on" } else { "" };
        let own_design =
            joint.own_design.as_ref().map(|cause| format!("needs its own design, since {cause}{if_straight}"));
        let top = joint.braces.iter().find(|brace| brace.is_on_top);
        let overlap = top.map(|top| {
            let seam = if joint.weld_hidden_seam { ", and the seam that it hides must be welded" } else { "" };
            format!("member {} lies on top{seam}", top.id)
        });
        [out_of_range, own_design, overlap].into_iter().flatten().map(move |note| (note, joint))
    });
    gathered(notes).into_iter().map(|(note, joints)| format!("{}: {note}.", nodes(&joints))).collect()
}

/// The sets of joints that are built alike or as mirror images, with the most utilised first among and within them.
pub(super) fn distinct(analysis: &Analysis) -> Vec<Vec<&JointResult>> {
    let unit = DetailUnit::of(&analysis.units);
    let mut checked: Vec<&JointResult> = analysis.joints.iter().filter(|joint| joint.chord.is_some()).collect();
    checked.sort_by(|a, b| b.known_utilization().total_cmp(&a.known_utilization()));
    let sets = gathered(checked.into_iter().map(|joint| (construction(joint, unit), joint)));
    sets.into_iter().map(|(_, joints)| joints).collect()
}

/// A key that is equal for joints that are built alike or as mirror images.
fn construction(joint: &JointResult, unit: DetailUnit) -> String {
    let braces_seen = |turn: fn(f64) -> f64| {
        let describe = |brace: &JointMember| {
            format!("{:.0} {} {}", turn(brace.angle.abs()).to_degrees(), brace.section, brace.finish)
        };
        let mut braces: Vec<_> = joint.braces.iter().map(describe).collect();
        braces.sort();
        braces
    };
    let braces = braces_seen(|angle| angle).min(braces_seen(|angle| PI - angle));
    let chord = joint.chord.as_ref().map(|chord| (&chord.section, chord.finish));
    let is_crossing = joint.braces.iter().any(|brace| brace.angle < 0.0);
    let eccentricity = joint.eccentricity.map(|length| unit.show(length));
    format!("{:?}", (chord, braces, is_crossing, eccentricity, joint.own_design.is_some(), joint.weld_hidden_seam))
}
