//! The printable page: one HTML file that needs no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use truss_sizing::output::{DetailUnit, Tables};
use truss_sizing::{Analysis, Coloring, Drawing, Governing, GroupResult, JointResult, Model};
use trussopt_output::{Table, charts, figure};

use super::sentences::{self, how_it_stopped, verdict};
use super::{joints, size_curve};
use crate::run::{CappedMass, Search};

/// Its first line must stay, since `file_kind` knows the reports of all releases by it.
const STYLE: &str = include_str!("report.css");
const SCHEDULE_ROWS: usize = 2_000;
const WORKED_CHECKS: usize = 12;
const SKETCHED_JOINTS: usize = 24;
/// A browser labours if all drawings together have more members than this.
const DRAWN_MEMBERS: usize = 60_000;
const DRAWN_CASES: usize = 24;
const DRAWN_MODES: usize = 4;
/// A case is drawn with its forces, and with its moments or in its deflected shape.
const DRAWINGS_PER_CASE: usize = 2;

pub(super) fn page(model: &Model, analysis: &Analysis, search: Option<&Search>) -> String {
    let tables = &Tables::new(model, analysis);
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (analysis.name) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                (headline(model, analysis, search))
                (checks(analysis, tables))
                @if let Some(search) = search.filter(|search| !search.size_curve.is_empty()) { (size_curve(analysis, &search.size_curve)) }
                (assumptions(analysis))
                @if is_in_space(analysis) { (viewer(analysis)) }
                (cases(analysis))
                (stability(analysis, tables))
                (worked_checks(analysis))
                @if !analysis.joints.is_empty() { (welded_joints(analysis, tables)) }
                (schedules(analysis, tables))
                @if let Some(search) = search { (convergence(analysis, search)) }
                p.muted { "trussopt " (env!("CARGO_PKG_VERSION")) }
            }
        }
    }
    .into_string()
}

fn is_in_space(analysis: &Analysis) -> bool {
    analysis.nodes.first().is_some_and(|node| node.at.len() == 3)
}

fn table(table: &Table) -> Markup {
    html! { .scroll { (PreEscaped(table.to_html())) } }
}

fn picture(drawing: Drawing<'_>, caption: &str) -> Markup {
    html! { figure { (PreEscaped(drawing.to_svg())) figcaption { (caption) } } }
}

fn headline(model: &Model, analysis: &Analysis, search: Option<&Search>) -> Markup {
    html! {
        h1 { (analysis.name) }
        @if let Some(description) = model.description() { p.muted { (description) } }
        p.verdict.fails[!analysis.feasible] {
            strong { (figure(analysis.mass, 6)) " " (analysis.units.mass) } " " (verdict(analysis, search))
        }
        @for (heading, sentences) in sentences::reservations(analysis) {
            .reservations { strong { (heading) } ul { @for sentence in sentences { li { (sentence) } } } }
        }
        @for warning in &analysis.warnings { p.warning { "Warning: " (warning) } }
        @if let Some(start) = model.start_scene() {
            .pairs {
                figure { (PreEscaped(start.to_svg())) figcaption { "The start, as the model draws it." } }
                (picture(Drawing::new(analysis), "The result."))
            }
        }
        (picture(Drawing::new(analysis), "Each member's highest utilisation in any case. Widths follow the areas. Any label in italics is of a member."))
        @if !analysis.shape.is_empty() { (table(&Tables::new(model, analysis).shape())) }
        @if let Some(removed) = sentences::removed(analysis) { p { (removed) } }
    }
}

fn size_curve(analysis: &Analysis, curve: &[CappedMass]) -> Markup {
    html! {
        h2 { "Mass by the number of different sizes" }
        (table(&size_curve::table(curve, &analysis.units.mass)))
        @if let Some(chart) = size_curve::chart(curve, &analysis.units.mass) { figure.chart { (PreEscaped(chart)) } }
    }
}

fn checks(analysis: &Analysis, tables: &Tables<'_>) -> Markup {
    html! {
        h2 { "Sections and checks" }
        (table(&tables.groups()))
        @if !analysis.limits.is_empty() { (table(&tables.limits())) }
        p {
            "The analysis is elastic, with pinned joints except where the assumptions below say that members run on. "
            "It is linear, and verified with large displacements. Tension is positive."
        }
    }
}

fn assumptions(analysis: &Analysis) -> Markup {
    html! {
        h2 { "Assumptions, materials and factors" }
        ul { @for sentence in &analysis.assumptions { li { (sentence) } } }
    }
}

fn viewer(analysis: &Analysis) -> Markup {
    html! {
        section.screen {
            h2 { "3D view" }
            p.muted { "Drag it, or use the arrow keys, to turn it. Colours show the utilisation, as above." }
            (PreEscaped(Drawing::new(analysis).to_scene().to_viewer()))
        }
    }
}

fn cases(analysis: &Analysis) -> Markup {
    let cases = &analysis.cases;
    let affordable = DRAWN_MEMBERS / (DRAWINGS_PER_CASE * analysis.members.len()).max(1);
    let drawn = affordable.min(DRAWN_CASES).min(cases.len());
    let has_service_case = cases.iter().any(|case| case.service);
    html! {
        @if drawn > 0 { h2 { "Loads, forces and deflections" } }
        @if drawn < cases.len() {
            p.muted { (drawn) " of the " (cases.len()) " cases are drawn, to keep this file small." }
        }
        .pairs[is_in_space(analysis)] {
            @for (index, case) in cases.iter().enumerate().take(drawn) {
                @let drawing = Drawing::new(analysis).with_case(index).with_coloring(Coloring::Force);
                @let name = &case.name;
                (picture(drawing, &format!("{name}: loads at the nodes, without self-weight, and member forces.")))
                @if case.strength && drawing.has_diagrams() {
                    (picture(drawing.with_moments(), &format!("{name}: bending moments, on the side that is stretched.")))
                    (picture(drawing.with_shears(), &format!("{name}: shear forces.")))
                }
                @if case.service || !has_service_case {
                    (picture(drawing.deflected(), &format!("{name}: deflected shape.")))
                }
            }
        }
    }
}

fn stability(analysis: &Analysis, tables: &Tables<'_>) -> Markup {
    let cases = analysis.cases.iter().enumerate();
    let mut buckling: Vec<_> =
        cases.filter_map(|(index, case)| Some((case.buckling_factor?, index, &case.name))).collect();
    buckling.sort_by(|(a, ..), (b, ..)| a.total_cmp(b));
    buckling.truncate(DRAWN_MODES.min(DRAWN_MEMBERS / analysis.members.len().max(1)));
    html! {
        @if let Some(findings) = sentences::stability(analysis) {
            h2 { "Stability of the whole truss" }
            p { (findings) }
            (table(&tables.stability()))
            .pairs[is_in_space(analysis)] {
                @for (factor, index, name) in buckling {
                    @let drawing = Drawing::new(analysis).with_case(index).with_coloring(Coloring::Force).buckled();
                    (picture(drawing, &format!("{name}: buckling mode, at {} times the loads.", figure(factor, 4))))
                }
            }
        }
    }
}

fn worked_checks(analysis: &Analysis) -> Markup {
    let mut checked: Vec<_> =
        analysis.groups.iter().filter_map(|group| Some((group, group.governing.as_ref()?))).collect();
    checked.sort_by(|(a, _), (b, _)| b.utilization.total_cmp(&a.utilization));
    html! {
        @if !checked.is_empty() {
            h2 { "Governing checks, worked" }
            @if checked.len() > WORKED_CHECKS { p.muted { "The " (WORKED_CHECKS) " most utilised groups." } }
            .pairs { @for (group, governing) in checked.iter().take(WORKED_CHECKS) { (working(group, governing)) } }
        }
    }
}

fn working(group: &GroupResult, governing: &Governing) -> Markup {
    html! {
        section {
            h3 { (group.name) ": " (governing.check) }
            p.muted {
                "Member " (governing.member)
                @if let Some(section) = group.section_with_finish() { ", " (section) }
                @if let Some(case) = &governing.case { ", in " (case) }
            }
            (table(&Tables::working(&governing.working)))
        }
    }
}

fn welded_joints(analysis: &Analysis, tables: &Tables<'_>) -> Markup {
    let distinct = joints::distinct(analysis);
    html! {
        h2 { "Joint schedule" }
        p { (sentences::joints(analysis)) " An eccentricity is positive away from the braces." }
        (table(&tables.joint_schedule(SCHEDULE_ROWS)))
        ul { @for note in joints::notes(analysis).iter().take(SCHEDULE_ROWS) { li { (note) } } }
        @if !distinct.is_empty() { h2 { "Joints, sketched and worked" } }
        @if distinct.len() > SKETCHED_JOINTS { p.muted { "The " (SKETCHED_JOINTS) " most utilised of " (distinct.len()) " kinds." } }
        .pairs { @for alike in distinct.iter().take(SKETCHED_JOINTS) { (joint(analysis, alike)) } }
    }
}

/// One detail for joints that are built alike, of which the first is the most utilised.
fn joint(analysis: &Analysis, alike: &[&JointResult]) -> Markup {
    let worst = alike[0];
    html! {
        section {
            h3 { (joints::nodes(alike)) }
            p.muted {
                (worst.kind) " joint " (worst.node)
                @if let Some(mode) = worst.mode { ": " (mode) }
                @if let Some(brace) = &worst.governing_brace { ", member " (brace) }
                @if let Some(case) = &worst.case { ", in " (case) }
                @if let Some(rule) = &worst.broken_rule { ". The rules hold only if " (rule) }
                @if worst.own_design.is_some() { ". It needs its own design" }
            }
            @if let Some(detail) = worst.detail(DetailUnit::of(&analysis.units)) { figure { (PreEscaped(detail.to_svg())) } }
            (table(&Tables::working(&worst.working)))
        }
    }
}

fn schedules(analysis: &Analysis, tables: &Tables<'_>) -> Markup {
    html! {
        h2 { "Member schedule" }
        @if analysis.members.len() > SCHEDULE_ROWS {
            p.muted { "The " (SCHEDULE_ROWS) " most utilised members; --json gives all." }
        }
        (table(&tables.schedule(SCHEDULE_ROWS)))
        @if !analysis.cases.is_empty() {
            h2 { "Reactions" }
            (table(&tables.reactions()))
        }
    }
}

fn convergence(analysis: &Analysis, search: &Search) -> Markup {
    let title = format!("mass ({})", analysis.units.mass);
    let chart = charts::progress(&search.improvements, search.evaluations_of_best_run, &title);
    html! {
        section {
            h2 { "Convergence" }
            p { (how_it_stopped(search)) " That is no proof that nothing lighter exists." }
            figure.chart { (PreEscaped(chart)) }
        }
    }
}
