//! The tables of the studies `future-work` and `penalties`.

use anyhow::{Context, Result};
use benchmarks::{Benchmark, Suite};
use experiments::{Results, Table};

use crate::proposals::{
    CHOSEN_PAIR, DESIGN_SUITES, ahead_of, head_to_head, is_operator_pair, methods, on_suites, record, under_lagrangian,
};
use crate::studies::SUITES;

const SUITE_NAMES: [&str; 3] = ["trusses", "mechanical designs", "CEC 2006"];
/// The problem on which each search's distance from the optimum is shown.
const SAMPLE_TRUSS: &str = "truss25-discrete";
const HANDLERS_NAMED: usize = 4;

/// The methods that `keep` accepts, the best first, by their scores under `apm`.
fn ranked_methods(results: &Results, keep: impl Fn(&str) -> bool) -> Vec<&str> {
    let methods = methods(results);
    results.ranking().into_iter().map(|(name, _)| name).filter(|name| methods.contains(name) && keep(name)).collect()
}

/// The method, and the record of `al` against `apm` with it on each suite.
fn lagrangian_cells(results: &Results, method: &str) -> Vec<String> {
    let record = |suite| head_to_head(&on_suites(results, &[suite]), &under_lagrangian(method), method);
    [method.to_owned()].into_iter().chain(SUITES.map(|suite| record(suite).to_string())).collect()
}

fn lagrangian_headings(first: &str) -> Vec<String> {
    let [trusses, designs, cec] = SUITE_NAMES;
    vec![first.into(), format!("al against apm: {trusses}"), designs.into(), cec.into()]
}

pub fn operator_pairs(results: &Results) -> Table {
    let mut headings = lagrangian_headings("pair");
    headings.extend([format!("against {CHOSEN_PAIR}: under apm"), "under al".into()]);
    let mut table = Table::new(headings);
    let designs = on_suites(results, &DESIGN_SUITES).filtered(|_, name| is_operator_pair(name));
    let under_apm = designs.filtered(|_, name| !name.contains(':'));
    let under_al = designs.filtered(|_, name| name.contains(':'));
    for pair in ranked_methods(results, is_operator_pair) {
        let records = [
            record(&under_apm, pair, CHOSEN_PAIR),
            record(&under_al, &under_lagrangian(pair), &under_lagrangian(CHOSEN_PAIR)),
        ];
        let mut row = lagrangian_cells(results, pair);
        row.extend(records.map(|record| if pair == CHOSEN_PAIR { "-".into() } else { record.to_string() }));
        table.push(row);
    }
    table
}

pub fn searches(results: &Results) -> Result<Table> {
    let mut headings = lagrangian_headings("search");
    headings.extend(["against the steady state: trusses", "the rest", "25-bar median"].map(String::from));
    let mut table = Table::new(headings);
    let optimum = Benchmark::named(SAMPLE_TRUSS)?.best_known().context("the truss has no best known weight")?;
    for search in ranked_methods(results, |name| !is_operator_pair(name)) {
        let solver = under_lagrangian(search);
        let mut row = lagrangian_cells(results, search);
        for suites in [&[Suite::Trusses][..], &[Suite::Engineering, Suite::Cec2006]] {
            let record = head_to_head(&on_suites(results, suites), &solver, &under_lagrangian(CHOSEN_PAIR));
            row.push(record.to_string());
        }
        let summary = results.summary(SAMPLE_TRUSS, &solver).filter(|summary| summary.feasible_runs == summary.runs);
        let median = summary.and_then(|summary| summary.median).context("a run on the 25-bar truss is not feasible")?;
        row.push(format!("+{:.2}%", 100.0 * (median / optimum - 1.0)));
        table.push(row);
    }
    Ok(table)
}

/// On each suite, the best handlers, where `apm` stands, and those that the tests put ahead of it.
pub fn leading_handlers(results: &Results) -> Result<Table> {
    let headings = ["suite", "the best scores", "place of apm", "more wins than losses against apm"];
    let mut table = Table::new(headings).with_text_columns(headings.len());
    let suites = SUITE_NAMES.into_iter().zip(SUITES.map(|suite| on_suites(results, &[suite])));
    for (name, results) in suites.chain([("all", results.clone())]) {
        let ranked = results.ranking();
        let best: Vec<_> =
            ranked.iter().take(HANDLERS_NAMED).map(|(name, score)| format!("{name} {score:.2}")).collect();
        let place = ranked.iter().position(|(name, _)| *name == "apm").context("apm has no runs")?;
        let ahead = ahead_of(&results, ranked.iter().map(|(name, _)| *name), "apm");
        table.push([name.into(), best.join(", "), format!("{} ({:.2})", place + 1, ranked[place].1), ahead]);
    }
    Ok(table)
}
