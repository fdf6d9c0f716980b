//! What the terminal and the page say of welded joints.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use truss_sizing::{Analysis, JointResult};
use trussopt_output::Table;

use super::sentences::percent;
use super::tables::{NONE, failure_mark, or_none};

const MOST_NODES_NAMED: usize = 12;

/// Details are drawn in mm or inches, whatever the truss is in.
pub(super) struct DetailUnit {
    pub name: &'static str,
    per_model_unit: f64,
    decimals: usize,
}

impl DetailUnit {
    pub fn of(analysis: &Analysis) -> Self {
        let (name, per_model_unit, decimals) = match analysis.units.length.as_str() {
            "ft" => ("in", 12.0, 2),
            "in" => ("in", 1.0, 2),
            "m" => ("mm", 1e3, 1),
            "cm" => ("mm", 10.0, 1),
            _ => ("mm", 1.0, 1),
        };
        Self { name, per_model_unit, decimals }
    }

    pub fn show(&self, length: f64) -> String {
        let text = format!("{:.*}", self.decimals, length * self.per_model_unit);
        if text.parse() == Ok(0.0) { "0".into() } else { text }
    }
}

/// For one that needs its own design too, that of the checks that it has had.
fn checked_utilization(joint: &JointResult) -> f64 {
    joint.utilization.or(joint.if_running_on).unwrap_or(0.0)
}

/// All joints or, if there are more than `most`, the most utilised.
pub(super) fn schedule(analysis: &Analysis, most: usize) -> Table {
    let unit = DetailUnit::of(analysis);
    let mut listed: Vec<&JointResult> = analysis.joints.iter().collect();
    if listed.len() > most {
        listed.sort_by(|a, b| checked_utilization(b).total_cmp(&checked_utilization(a)));
        listed.truncate(most);
    }
    let [eccentricity, gap] = ["eccentricity", "gap"].map(|name| format!("{name} ({})", unit.name));
    let headings = ["joint", "type", "governing mode", "case", &eccentricity, &gap, "overlap", "utilisation", ""];
    let mut table = Table::new(headings).with_text_columns(4);
    for joint in listed {
        let show = |length: Option<f64>| length.map_or(NONE.into(), |length| unit.show(length));
        table.push([
            joint.node.to_string(),
            joint.kind.clone(),
            joint.mode.map_or(NONE.into(), |mode| mode.to_string()),
            or_none(joint.case.as_ref()),
            show(joint.eccentricity),
            show(joint.gap.filter(|_| joint.overlap.is_none())),
            joint.overlap.map_or(NONE.into(), |share| format!("{:.0}%", 100.0 * share)),
            joint
                .utilization
                .map(percent)
                .or(joint.if_running_on.map(|own| format!("({})", percent(own))))
                .unwrap_or(NONE.into()),
            joint.utilization.map_or("own design".into(), failure_mark),
        ]);
    }
    table
}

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

/// The joints that are built alike or as mirror images, with the most utilised first among and within them.
pub(super) fn distinct(analysis: &Analysis) -> Vec<Vec<&JointResult>> {
    let unit = DetailUnit::of(analysis);
    let mut checked: Vec<&JointResult> = analysis.joints.iter().filter(|joint| joint.chord.is_some()).collect();
    checked.sort_by(|a, b| checked_utilization(b).total_cmp(&checked_utilization(a)));
    let key = |joint: &JointResult| {
        let seen = |turn: fn(f64) -> f64| {
            let brace = |brace: &truss_sizing::JointMember| {
                format!("{:.0} {} {}", turn(brace.angle.abs()).to_degrees(), brace.section, brace.finish)
            };
            let mut braces: Vec<_> = joint.braces.iter().map(brace).collect();
            braces.sort();
            braces
        };
        let braces = seen(|angle| angle).min(seen(|angle| PI - angle));
        let chord = joint.chord.as_ref().map(|chord| (&chord.section, chord.finish));
        let is_crossing = joint.braces.iter().any(|brace| brace.angle < 0.0);
        format!(
            "{:?}",
            (
                chord,
                braces,
                is_crossing,
                joint.eccentricity.map(|length| unit.show(length)),
                joint.own_design.is_some(),
                joint.weld_hidden_seam
            )
        )
    };
    gathered(checked.into_iter().map(|joint| (key(joint), joint))).into_iter().map(|(_, joints)| joints).collect()
}
