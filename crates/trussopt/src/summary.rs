//! The sentences and tables that both the terminal and the report show.

use experiments::{Table, figure};
use truss_sizing::{Analysis, Check};

use crate::search::Found;

pub const NOT_CHECKED: &str = "Not checked: connections, fatigue, global buckling, second-order effects, and bending or torsional buckling of members.";
/// Longer lists are left to the report and to JSON.
const TERMINAL_ROWS: usize = 100;

/// Never rounded down to 100% from above.
pub fn percent(utilization: f64) -> String {
    if utilization > 1.0 {
        format!("{:.1}%", (100.0 * utilization).max(100.1))
    } else {
        format!("{:.1}%", 100.0 * utilization)
    }
}

fn mark(utilization: f64) -> String {
    if utilization > 1.0 { "FAILS".into() } else { String::new() }
}

/// Rounding noise beside the largest value of its kind is shown as 0.
fn clean(value: f64, largest: f64) -> String {
    figure(if value.abs() < 1e-9 * largest { 0.0 } else { value }, 5)
}

fn largest_force(analysis: &Analysis) -> f64 {
    analysis.cases.iter().flat_map(|case| &case.members).map(|member| member.force.abs()).fold(0.0, f64::max)
}

pub fn verdict(analysis: &Analysis, found: Option<&Found>) -> String {
    let worst = percent(analysis.max_utilization);
    match (analysis.feasible, found) {
        (true, _) => format!("Every limit holds. The highest utilisation is {worst}."),
        (false, None) => format!("NOT FEASIBLE: a limit is exceeded. The highest utilisation is {worst}."),
        (false, Some(_)) => {
            format!("NOT FEASIBLE: no design was found that meets every limit. This is the nearest, at {worst}.")
        }
    }
}

pub fn search(found: &Found) -> String {
    let why = match found.stop_reason.as_str() {
        _ if found.runs == 0 => return "Every group has a fixed size, so there was nothing to search.".into(),
        "converged" => "further restarts had stopped paying",
        "budget" => "the budget was spent",
        "time" => "the time limit had passed",
        _ => "it was interrupted",
    };
    let runs = if found.runs > 1 { format!(" in {} runs", found.runs) } else { String::new() };
    format!(
        "Solver {} with seed {} stopped after {} evaluations{runs}: {why}.",
        found.solver, found.seed, found.evaluations
    )
}

pub fn groups(analysis: &Analysis) -> Table {
    let (area, mass) = (format!("area ({})", analysis.units.area), format!("mass ({})", analysis.units.mass));
    let mut table =
        Table::new(["group", "section", "governing check", "member", "case", &area, &mass, "utilisation", ""])
            .with_text_columns(5);
    for group in &analysis.groups {
        let governing = group
            .governing
            .as_ref()
            .map(|place| [place.check.to_string(), place.member.to_string(), place.case.clone().unwrap_or("-".into())]);
        let names = [group.name.clone(), group.section.clone().unwrap_or("-".into())]
            .into_iter()
            .chain(governing.unwrap_or(["none", "-", "-"].map(String::from)));
        table.push(names.chain([
            figure(group.area, 5),
            figure(group.mass, 5),
            percent(group.utilization),
            mark(group.utilization),
        ]));
    }
    table
}

pub fn limits(analysis: &Analysis) -> Option<Table> {
    let mut table = Table::new(["limit", "where", "case", "value", "allowed", "utilisation", ""]).with_text_columns(3);
    for limit in &analysis.limits {
        let (unit, bound) =
            if limit.check == Check::Frequency { ("Hz", "≥ ") } else { (analysis.units.length.as_str(), "±") };
        let (value, allowed) =
            (format!("{} {unit}", figure(limit.value, 4)), format!("{bound}{} {unit}", figure(limit.limit, 4)));
        let case = limit.case.clone().unwrap_or("-".into());
        table.push([
            limit.check.to_string(),
            limit.place.clone(),
            case,
            value,
            allowed,
            percent(limit.utilization),
            mark(limit.utilization),
        ]);
    }
    (!analysis.limits.is_empty()).then_some(table)
}

/// All members or, if there are more than `most`, the most utilised.
pub fn schedule(analysis: &Analysis, most: usize) -> Table {
    let (units, largest) = (&analysis.units, largest_force(analysis));
    let [length, greatest, least] =
        [("length", &units.length), ("max force", &units.force), ("min force", &units.force)]
            .map(|(what, unit)| format!("{what} ({unit})"));
    let mut table =
        Table::new(["member", "from", "to", "group", "section", &length, &greatest, &least, "utilisation", ""])
            .with_text_columns(5);
    let results = |member: usize| analysis.cases.iter().map(move |case| &case.members[member]);
    let mut rows: Vec<_> = (0..analysis.members.len())
        .map(|member| (member, results(member).map(|result| result.utilization).fold(0.0, f64::max)))
        .collect();
    if rows.len() > most {
        rows.sort_by(|a, b| b.1.total_cmp(&a.1));
    }
    for &(index, utilization) in rows.iter().take(most) {
        let member = &analysis.members[index];
        let (group, [from, to]) =
            (&analysis.groups[member.group], member.ends.map(|node| analysis.nodes[node].id.to_string()));
        let section = group.section.clone().unwrap_or_else(|| format!("{} {}", figure(group.area, 5), units.area));
        let [greatest, least] = [f64::max, f64::min].map(|pick| {
            results(index).map(|result| result.force).reduce(pick).map_or("-".into(), |force| clean(force, largest))
        });
        table.push([
            member.id.to_string(),
            from,
            to,
            group.name.clone(),
            section,
            figure(member.length, 5),
            greatest,
            least,
            percent(utilization),
            mark(utilization),
        ]);
    }
    table
}

pub fn reactions(analysis: &Analysis) -> Table {
    let axes = ["x", "y", "z"]
        .into_iter()
        .take(analysis.nodes[0].at.len())
        .map(|axis| format!("R{axis} ({})", analysis.units.force));
    let (mut table, largest) = (
        Table::new(["case".into(), "support".into()].into_iter().chain(axes)).with_text_columns(2),
        largest_force(analysis),
    );
    for case in &analysis.cases {
        for (result, _) in case.nodes.iter().zip(&analysis.nodes).filter(|(_, node)| !node.fix.is_empty()) {
            table.push(
                [case.name.clone(), result.id.to_string()]
                    .into_iter()
                    .chain(result.reaction.iter().map(|&part| clean(part, largest))),
            );
        }
    }
    table
}

pub fn text(analysis: &Analysis, found: Option<&Found>) -> String {
    let title = format!(
        "{}: {} {}",
        analysis.name.replace(char::is_control, " "),
        figure(analysis.mass, 7),
        analysis.units.mass
    );
    let mut parts = vec![format!("{title}\n{}", verdict(analysis, found)), groups(analysis).to_string()];
    parts.extend(limits(analysis).map(|table| table.to_string()));
    if found.is_none() && !analysis.cases.is_empty() && analysis.members.len() <= TERMINAL_ROWS {
        parts.extend([schedule(analysis, TERMINAL_ROWS), reactions(analysis)].map(|table| table.to_string()));
    }
    parts.push(found.map(|found| search(found) + "\n").unwrap_or_default() + NOT_CHECKED);
    parts.join("\n\n")
}
