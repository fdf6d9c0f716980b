//! The printable report: one HTML file that needs no network.

use experiments::{Table, figure, progress_chart};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use truss_sizing::{Analysis, Coloring, Drawing, GroupResult, Model};

use crate::search::Found;
use crate::summary;

const SCHEDULE_ROWS: usize = 2_000;
const WORKED_CHECKS: usize = 12;
/// Members times drawings, beyond which a browser labours.
const DRAWN_MEMBERS: usize = 60_000;

fn table(table: &Table) -> Markup {
    html! { .scroll { (PreEscaped(table.to_html())) } }
}

fn picture(drawing: Drawing<'_>, caption: &str) -> Markup {
    html! { figure { (PreEscaped(drawing.to_svg())) figcaption { (caption) } } }
}

pub fn page(model: &Model, analysis: &Analysis, found: Option<&Found>) -> String {
    let mut worked: Vec<_> = analysis.groups.iter().filter(|group| group.governing.is_some()).collect();
    worked.sort_by(|a, b| b.utilization.total_cmp(&a.utilization));
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (analysis.name) }
                style { (PreEscaped(include_str!("report.css"))) }
            }
            body {
                h1 { (analysis.name) }
                @if let Some(description) = model.description() { p.muted { (description) } }
                p.verdict.fails[!analysis.feasible] {
                    strong { (figure(analysis.mass, 6)) " " (analysis.units.mass) } " " (summary::verdict(analysis, found))
                }
                @for warning in &analysis.warnings { p.warning { "Warning: " (warning) } }
                (picture(Drawing::new(analysis), "Each member's highest utilisation in any case. Widths follow the areas."))
                h2 { "Sections and checks" }
                (table(&summary::groups(analysis)))
                @if let Some(limits) = summary::limits(analysis) { (table(&limits)) }
                p { strong { (summary::NOT_CHECKED) } " The analysis is linear and elastic, with pinned joints and axial forces only. Tension is positive." }
                @if analysis.nodes[0].at.len() == 3 { (viewer(analysis)) }
                (cases(analysis))
                @if !worked.is_empty() {
                    h2 { "Governing checks, worked" }
                    @if worked.len() > WORKED_CHECKS { p.muted { "The " (WORKED_CHECKS) " most utilised groups." } }
                    .pairs { @for group in worked.iter().take(WORKED_CHECKS) { (working(group)) } }
                }
                h2 { "Member schedule" }
                @if analysis.members.len() > SCHEDULE_ROWS { p.muted { "The " (SCHEDULE_ROWS) " most utilised members; --json gives all." } }
                (table(&summary::schedule(analysis, SCHEDULE_ROWS)))
                @if !analysis.cases.is_empty() { h2 { "Reactions" } (table(&summary::reactions(analysis))) }
                @if let Some(found) = found {
                    section {
                        h2 { "Convergence" }
                        p { (summary::search(found)) " That is no proof that nothing lighter exists." }
                        figure.chart { (PreEscaped(progress_chart(&found.history.0, found.history.1, &format!("mass ({})", analysis.units.mass)))) }
                    }
                }
                p.muted { "trussopt " (env!("CARGO_PKG_VERSION")) }
            }
        }
    }
    .into_string()
}

fn cases(analysis: &Analysis) -> Markup {
    let drawn = (DRAWN_MEMBERS / (2 * analysis.members.len())).min(24).min(analysis.cases.len());
    html! {
        @if drawn > 0 { h2 { "Loads, forces and deflections" } }
        @if drawn < analysis.cases.len() { p.muted { (drawn) " of the " (analysis.cases.len()) " cases are drawn, to keep this file small." } }
        .pairs[analysis.nodes[0].at.len() == 3] {
            @for (index, case) in analysis.cases.iter().enumerate().take(drawn) {
                @let drawing = Drawing::new(analysis).with_case(index).with_coloring(Coloring::Force);
                (picture(drawing, &format!("{}: loads at the nodes, without self-weight, and member forces.", case.name)))
                @if case.service || !analysis.cases.iter().any(|case| case.service) {
                    (picture(drawing.deflected(), &format!("{}: deflected shape.", case.name)))
                }
            }
        }
    }
}

fn working(group: &GroupResult) -> Markup {
    let Some(governing) = &group.governing else { return html! {} };
    let mut steps = Table::new(["quantity", "value"]);
    governing
        .working
        .iter()
        .for_each(|step| steps.push([step.formula.into(), format!("{} {}", figure(step.value, 5), step.unit)]));
    html! {
        section {
            h3 { (group.name) ": " (governing.check) }
            p.muted {
                "Member " (governing.member)
                @if let Some(section) = &group.section { ", " (section) }
                @if let Some(case) = &governing.case { ", in " (case) }
            }
            (table(&steps))
        }
    }
}

fn viewer(analysis: &Analysis) -> Markup {
    let strokes = analysis.members.iter().zip(Drawing::new(analysis).strokes());
    let scene = serde_json::json!({
        "nodes": analysis.nodes.iter().map(|node| (&node.at, !node.fix.is_empty())).collect::<Vec<_>>(),
        "members": strokes.map(|(member, (color, width))| (member.ends, color, (width * 100.0).round() / 100.0)).collect::<Vec<_>>(),
    });
    html! {
        section.screen {
            h2 { "3D view" }
            p.muted { "Drag it, or use the arrow keys, to turn it. Colours show the utilisation, as above." }
            canvas #view width="1800" height="1100" tabindex="0" data-scene=(scene) {}
            script { (PreEscaped(include_str!("viewer.js"))) }
        }
    }
}
