//! The tables of a design's results.

use std::collections::BTreeMap;

use truss_io::Quantity;
use truss_io::export::{OutputTable, Value};

use crate::model::ModelParts;
use crate::results::{Analysis, MemberGeometry, NodeResult};

/// Members are cut to the same length if they agree to this, in metres.
const CUTTING_STEP: f64 = 1e-4;

pub(super) fn tables(model: &ModelParts, analysis: &Analysis) -> Vec<OutputTable> {
    let mut tables = vec![summary(analysis), schedule(model, analysis), cutting_list(model, analysis)];
    if !analysis.joints.is_empty() {
        tables.push(joint_schedule(analysis));
    }
    if !analysis.cases.is_empty() {
        tables.extend([member_forces(analysis), displacements(analysis), reactions(analysis)]);
    }
    tables
}

fn summary(analysis: &Analysis) -> OutputTable {
    let mut rows: Vec<Vec<Value>> = vec![
        vec!["name".into(), (&analysis.name).into()],
        vec!["verdict".into(), (&analysis.verdict()).into()],
        vec![(&format!("mass ({})", analysis.units.mass)).into(), analysis.mass.into()],
        vec!["highest utilisation".into(), analysis.max_utilization.into()],
    ];
    let lines =
        [("withheld", &analysis.withheld), ("unstated", &analysis.unstated), ("not checked", &analysis.not_checked)];
    for (item, sentences) in lines {
        rows.extend(sentences.iter().map(|sentence| vec![item.into(), sentence.into()]));
    }
    for limit in &analysis.limits {
        let case = limit.case.as_ref().map(|case| format!(" in {case}")).unwrap_or_default();
        rows.push(vec![
            (&format!("utilisation of the {} limit: {}{case}", limit.check, limit.place)).into(),
            limit.utilization.into(),
        ]);
    }
    for case in &analysis.cases {
        if let Some(factor) = case.buckling_factor {
            rows.push(vec![(&format!("global buckling factor in {}", case.name)).into(), factor.into()]);
        }
    }
    rows.extend(analysis.warnings.iter().map(|warning| vec!["warning".into(), warning.into()]));
    rows.extend(analysis.assumptions.iter().map(|sentence| vec!["assumed".into(), sentence.into()]));
    OutputTable::new("summary", ["item", "value"], rows)
        .with_help("Results are not recalculated when the model's sheets change.")
}

fn mass_of(model: &ModelParts, analysis: &Analysis, member: &MemberGeometry) -> f64 {
    let material = &model.description.materials[model.structure.groups[member.group].material];
    material.density * member.length * analysis.groups[member.group].area * model.structure.scales.area
}

fn schedule(model: &ModelParts, analysis: &Analysis) -> OutputTable {
    let Analysis { units, nodes, members, groups, .. } = analysis;
    let measures =
        [format!("area ({})", units.area), format!("length ({})", units.length), format!("mass ({})", units.mass)];
    let header = ["member", "from", "to", "group", "section"]
        .map(String::from)
        .into_iter()
        .chain(measures)
        .chain(["utilisation".into(), "finish".into()]);
    let rows = members.iter().enumerate().map(|(index, member)| {
        let group = &groups[member.group];
        let [from, to] = member.ends.map(|node| Value::from(&nodes[node].id));
        let labels = [(&member.id).into(), from, to, (&group.name).into(), group.section.as_ref().into()];
        labels
            .into_iter()
            .chain([group.area, member.length, mass_of(model, analysis, member)].map(Value::from))
            .chain([analysis.member_utilization(index).into(), group.finish.into()])
            .collect()
    });
    let help = "Each member, with its highest ratio of force to resistance in any case. Above 1 it fails, and without one it has had no check.";
    OutputTable::new("schedule", header, rows.collect()).with_help(help)
}

fn joint_schedule(analysis: &Analysis) -> OutputTable {
    let [eccentricity, gap] = ["eccentricity", "gap"].map(|name| format!("{name} ({})", analysis.units.length));
    let header = [
        "node",
        "type",
        &eccentricity,
        &gap,
        "overlap",
        "mode",
        "case",
        "utilisation",
        "if running on",
        "broken rule",
        "own design",
        "on top",
        "hidden seam",
    ];
    let rows = analysis.joints.iter().map(|joint| {
        vec![
            (&joint.node).into(),
            (&joint.kind).into(),
            joint.eccentricity.into(),
            joint.gap.into(),
            joint.overlap.into(),
            joint.mode.map(|mode| mode.to_string()).as_ref().into(),
            joint.case.as_ref().into(),
            joint.utilization.into(),
            joint.if_running_on.into(),
            joint.broken_rule.as_ref().into(),
            joint.own_design.as_ref().into(),
            joint.braces.iter().find(|brace| brace.is_on_top).map(|brace| &brace.id).into(),
            joint.weld_hidden_seam.then_some("must be welded").into(),
        ]
    });
    let help = "An eccentricity is positive away from the braces. A joint that needs its own design has not passed.";
    OutputTable::new("joint schedule", header, rows.collect()).with_help(help)
}

fn cutting_list(model: &ModelParts, analysis: &Analysis) -> OutputTable {
    let units = &analysis.units;
    let step = CUTTING_STEP / units.in_si(Quantity::Length);
    let mut alike: BTreeMap<_, Vec<&MemberGeometry>> = BTreeMap::new();
    for member in &analysis.members {
        let group = &analysis.groups[member.group];
        let material = &model.description.groups[member.group].material;
        // The bits of positive numbers sort as the numbers do.
        let key = (material, group.area.to_bits(), &group.section, group.finish, (member.length / step).round() as u64);
        alike.entry(key).or_default().push(member);
    }
    let rows = alike.into_iter().map(|((material, area, section, finish, _), members)| {
        let longest = members.iter().map(|member| member.length).fold(0.0, f64::max);
        let total_length = members.iter().map(|member| member.length).sum();
        let mass = members.iter().map(|member| mass_of(model, analysis, member)).sum();
        let numbers = [f64::from_bits(area), longest, members.len() as f64, total_length, mass].map(Value::from);
        [section.as_ref().into(), material.into()].into_iter().chain(numbers).chain([finish.into()]).collect()
    });
    let header = [
        "section".into(),
        "material".into(),
        format!("area ({})", units.area),
        format!("length ({})", units.length),
        "count".into(),
        format!("total length ({})", units.length),
        format!("mass ({})", units.mass),
        "finish".into(),
    ];
    let help = "Lengths are from node to node, with no allowance for the connections.";
    OutputTable::new("cutting list", header, rows.collect()).with_help(help)
}

fn member_forces(analysis: &Analysis) -> OutputTable {
    let Analysis { units, members, cases, .. } = analysis;
    let unit = &units.force;
    let envelope = [
        "member".into(),
        format!("max force ({unit})"),
        "case of max".into(),
        format!("min force ({unit})"),
        "case of min".into(),
    ];
    let header = envelope.into_iter().chain(cases.iter().map(|case| format!("force in {} ({unit})", case.name)));
    let at_ends = ["max", "min"].map(|extreme| format!("{extreme} at an end ({unit})"));
    let has_axial_loads = cases.iter().flat_map(|case| &case.members).any(|member| member.axial_load != 0.0);
    let header = header.chain(at_ends.into_iter().filter(|_| has_axial_loads));
    let rows = members.iter().enumerate().map(|(index, member)| {
        let forces = || cases.iter().map(|case| (case.members[index].force, &case.name));
        let extremes = [forces().max_by(|a, b| a.0.total_cmp(&b.0)), forces().min_by(|a, b| a.0.total_cmp(&b.0))];
        let mut row = vec![(&member.id).into()];
        row.extend(extremes.into_iter().flatten().flat_map(|(force, case)| [force.into(), case.into()]));
        row.extend(forces().map(|(force, _)| Value::from(force)));
        if has_axial_loads {
            let ends = || cases.iter().flat_map(|case| case.members[index].force_range());
            row.extend([ends().reduce(f64::max), ends().reduce(f64::min)].map(Value::from));
        }
        row
    });
    OutputTable::new("member forces", header, rows.collect()).with_help(
        "Axial forces at the middle of each member, with their envelope over all cases. Tension is positive.",
    )
}

/// A row for each case and each node that is listed.
fn by_node(
    analysis: &Analysis,
    name: &str,
    symbol: &str,
    unit: &str,
    is_listed: impl Fn(usize) -> bool,
    vector: fn(&NodeResult) -> &[f64],
) -> OutputTable {
    let axes = "xyz".chars().take(analysis.nodes[0].at.len()).map(|axis| format!("{symbol}{axis} ({unit})"));
    let mut rows = Vec::new();
    for case in &analysis.cases {
        for (_, node) in case.nodes.iter().enumerate().filter(|&(index, _)| is_listed(index)) {
            rows.push(
                [(&case.name).into(), (&node.id).into()]
                    .into_iter()
                    .chain(vector(node).iter().copied().map(Value::from))
                    .collect(),
            );
        }
    }
    OutputTable::new(name, ["case".into(), "node".into()].into_iter().chain(axes), rows)
}

fn displacements(analysis: &Analysis) -> OutputTable {
    by_node(analysis, "displacements", "u", &analysis.units.length, |_| true, |node| &node.displacement)
        .with_help("How far each node moves.")
}

fn reactions(analysis: &Analysis) -> OutputTable {
    let is_supported = |node: usize| analysis.nodes[node].is_supported();
    by_node(analysis, "reactions", "R", &analysis.units.force, is_supported, |node| &node.reaction)
        .with_help("The forces that the supports exert on the truss.")
}
