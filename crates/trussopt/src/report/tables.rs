//! The tables that both the terminal and the page show.

use truss_sizing::Analysis;
use trussopt_output::{Table, figure};

use super::sentences::percent;
use crate::size_curve::CappedMass;

/// A force below this share of the largest is rounding noise, and is shown as 0.
const NOISE: f64 = 1e-9;
pub(super) const NONE: &str = "-";

pub(super) fn failure_mark(utilization: f64) -> String {
    if utilization > 1.0 { "FAILS".into() } else { String::new() }
}

pub(super) fn or_none(text: Option<&String>) -> String {
    text.map_or(NONE, String::as_str).into()
}

/// Shows the forces of one analysis.
fn force_formatter(analysis: &Analysis) -> impl Fn(f64) -> String {
    let members = analysis.cases.iter().flat_map(|case| &case.members);
    let largest = members.map(|member| member.force.abs()).fold(0.0, f64::max);
    move |force| figure(if force.abs() < NOISE * largest { 0.0 } else { force }, 5)
}

pub(super) fn groups(analysis: &Analysis) -> Table {
    let area = format!("area ({})", analysis.units.area);
    let mass = format!("mass ({})", analysis.units.mass);
    let headings = ["group", "section", "governing check", "member", "case", &area, &mass, "utilisation", ""];
    let mut table = Table::new(headings).with_text_columns(5);
    for group in analysis.groups.iter().filter(|group| !group.removed) {
        let governing = group.governing.as_ref();
        table.push([
            group.name.clone(),
            or_none(group.section_with_finish().as_ref()),
            governing.map_or("none".into(), |governing| governing.check.to_string()),
            governing.map_or(NONE.into(), |governing| governing.member.to_string()),
            or_none(governing.and_then(|governing| governing.case.as_ref())),
            figure(group.area, 5),
            figure(group.mass, 5),
            group.checked_utilization().map_or(NONE.into(), percent),
            failure_mark(group.utilization),
        ]);
    }
    table
}

pub(super) fn shape(analysis: &Analysis) -> Table {
    let value = format!("value ({})", analysis.units.length);
    let mut table = Table::new(["shape variable", &value, "least", "greatest", ""]);
    for variable in &analysis.shape {
        let [least, greatest] = variable.range;
        let is_at_end =
            least < greatest && (variable.value - least).min(greatest - variable.value) <= NOISE * (greatest - least);
        let note = if is_at_end { "at the end of its range" } else { "" };
        table.push([
            variable.name.clone(),
            figure(variable.value, 6),
            figure(least, 6),
            figure(greatest, 6),
            note.into(),
        ]);
    }
    table
}

/// With `has_bars`, it is its own chart.
pub(super) fn size_curve(analysis: &Analysis, curve: &[CappedMass], has_bars: bool) -> Table {
    const LONGEST_BAR: usize = 40;
    let masses = || curve.iter().filter_map(|cap| cap.mass);
    let (least, greatest) = (masses().fold(f64::INFINITY, f64::min), masses().fold(0.0, f64::max));
    let heading = format!("mass ({})", analysis.units.mass);
    let mut table = Table::new(["different sizes", &heading, "over the lightest", ""]);
    for &CappedMass { count, mass } in curve {
        let Some(mass) = mass else {
            table.push([&count.to_string(), "none found", NONE, ""]);
            continue;
        };
        let bar = "#".repeat((LONGEST_BAR as f64 * mass / greatest).round() as usize);
        let bar = if has_bars { format!("{bar:LONGEST_BAR$}") } else { String::new() };
        table.push([count.to_string(), figure(mass, 6), format!("+{:.1}%", 100.0 * (mass / least - 1.0)), bar]);
    }
    table
}

pub(super) fn limits(analysis: &Analysis) -> Table {
    let mut table = Table::new(["limit", "where", "case", "value", "allowed", "utilisation", ""]).with_text_columns(3);
    for limit in &analysis.limits {
        table.push([
            limit.check.to_string(),
            limit.place.clone(),
            or_none(limit.case.as_ref()),
            format!("{} {}", figure(limit.value, 4), limit.unit).trim_end().into(),
            format!("{}{} {}", limit.limit_prefix, figure(limit.limit, 4), limit.unit).trim_end().into(),
            percent(limit.utilization),
            failure_mark(limit.utilization),
        ]);
    }
    table
}

pub(super) fn stability(analysis: &Analysis) -> Table {
    let headings = ["case", "slack members", "buckling factor", "load carried", "utilisation with large displacements"];
    let mut table = Table::new(headings);
    for case in &analysis.cases {
        table.push([
            case.name.clone(),
            case.members.iter().filter(|member| member.slack).count().to_string(),
            case.buckling_factor.map_or(NONE.into(), |factor| figure(factor, 4)),
            percent((1e3 * case.large_displacements.load_factor).floor() / 1e3),
            percent(case.large_displacements.utilization),
        ]);
    }
    table
}

/// All members or, if there are more than `most`, the most utilised.
pub(super) fn schedule(analysis: &Analysis, most: usize) -> Table {
    let Analysis { units, nodes, members, groups, cases, .. } = analysis;
    let results = |member: usize| cases.iter().map(move |case| &case.members[member]);
    let mut listed: Vec<_> = (0..members.len()).map(|member| (member, analysis.member_utilization(member))).collect();
    if listed.len() > most {
        listed.sort_by(|(_, a), (_, b)| b.unwrap_or(0.0).total_cmp(&a.unwrap_or(0.0)));
        listed.truncate(most);
    }

    let length = format!("length ({})", units.length);
    let greatest = format!("max force ({})", units.force);
    let least = format!("min force ({})", units.force);
    let headings = ["member", "from", "to", "group", "section", &length, &greatest, &least, "utilisation", ""];
    let mut table = Table::new(headings).with_text_columns(5);
    let show_force = force_formatter(analysis);
    for (index, utilization) in listed {
        let member = &members[index];
        let group = &groups[member.group];
        let [from, to] = member.ends.map(|node| nodes[node].id.to_string());
        let forces = results(index).flat_map(|result| result.force_range());
        table.push([
            member.id.to_string(),
            from,
            to,
            group.name.clone(),
            group.section_with_finish().unwrap_or_else(|| format!("{} {}", figure(group.area, 5), units.area)),
            figure(member.length, 5),
            forces.clone().reduce(f64::max).map_or(NONE.into(), &show_force),
            forces.reduce(f64::min).map_or(NONE.into(), &show_force),
            utilization.map_or(NONE.into(), percent),
            utilization.map(failure_mark).unwrap_or_default(),
        ]);
    }
    table
}

pub(super) fn reactions(analysis: &Analysis) -> Table {
    let dimension = analysis.nodes.first().map_or(0, |node| node.at.len());
    let mut headings = vec!["case".to_string(), "support".to_string()];
    headings.extend("xyz".chars().take(dimension).map(|axis| format!("R{axis} ({})", analysis.units.force)));
    let mut table = Table::new(headings).with_text_columns(2);
    let show_force = force_formatter(analysis);
    for case in &analysis.cases {
        for (result, _) in case.nodes.iter().zip(&analysis.nodes).filter(|(_, node)| node.is_supported()) {
            let mut cells = vec![case.name.clone(), result.id.to_string()];
            cells.extend(result.reaction.iter().copied().map(&show_force));
            table.push(cells);
        }
    }
    table
}
