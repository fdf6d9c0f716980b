//! The docs' tables, each named `KIND STUDY`.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use benchmarks::{Benchmark, Published, Suite};
use experiments::{Measure, Results, Summary, Table};
use trussopt_output::figure;

use super::proposals;
use crate::proposals::record;

const MEASURES: [Measure; 5] =
    [Measure::Best, Measure::Median, Measure::Mean, Measure::Worst, Measure::EvaluationsToBest];
/// The dissertation's own choice of solver, by its name in each study that ranks solvers.
const DISSERTATION_CHOICE: [&str; 3] = ["apm", "apm-ninser3", "wright+random"];
/// The rest of a ranking is left to the study's report.
const MOST_RANKED: usize = 8;
/// The problems left out of the ablation's totals.
const NOT_COUNTED: [&str; 2] = ["g20", "g22"];

pub fn named(name: &str) -> Result<String> {
    let (kind, study) = name.split_once(' ').context("a kind and a study are needed")?;
    if kind == "bench" {
        return std::fs::read_to_string(format!("results/bench/{study}.md"))
            .with_context(|| format!("run `cargo xtask bench {study}`"));
    }
    if kind == "command" {
        return std::fs::read_to_string(format!("results/{study}.md"))
            .with_context(|| format!("run `cargo xtask {study}`"));
    }
    let results =
        Results::open(format!("results/{study}")).with_context(|| format!("run `cargo xtask experiment {study}`"))?;
    ensure!(results.missing().is_empty(), "the study {study} is not finished");
    let dissertation_solvers = || results.filtered(|_, solver| !solver.starts_with("memetic"));
    let table = match kind {
        "published" => beside_published(&dissertation_solvers())?,
        "budgets" => by_budget(&results)?,
        "ranking" => ranking(&dissertation_solvers()),
        "pairs" => proposals::operator_pairs(&results),
        "searches" => proposals::searches(&results)?,
        "handlers" => proposals::leading_handlers(&results)?,
        "successes" => successes(&results)?,
        "hard" => hard_trusses(&results, false)?,
        "shape" => hard_trusses(&results, true)?,
        "parts" => ablation(&results),
        _ => bail!("there is no kind of table {kind:?}"),
    };
    Ok(table.to_markdown())
}

fn summary(results: &Results, problem: &str, solver: &str) -> Result<Summary> {
    results.summary(problem, solver).with_context(|| format!("{solver} has no runs on {problem}"))
}

fn number(value: Option<f64>, digits: usize) -> String {
    value.map_or("-".into(), |value| figure(value, digits))
}

/// A median, with the number of feasible runs unless that is all of them.
fn median(value: Option<f64>, feasible: Option<usize>, runs: usize) -> String {
    match (value, feasible) {
        (Some(_), Some(count)) if count < runs => format!("{} ({count})", number(value, 7)),
        _ => number(value, 7),
    }
}

/// Our median and the published one.
fn medians(ours: &Summary, printed: Option<&Published>) -> [String; 2] {
    let theirs = printed.map_or("-".into(), |row| {
        // Elsewhere the dissertation's runs are not as many as ours.
        let counted = Benchmark::named(&row.problem).is_ok_and(|benchmark| benchmark.suite() == Suite::Cec2006);
        let feasible = row.feasible_runs.filter(|_| counted).map(|count| count as usize);
        let mark = if row.comparable { "" } else { " †" };
        median(row.median, feasible, ours.runs) + mark
    });
    [median(ours.median, Some(ours.feasible_runs), ours.runs), theirs]
}

fn beside_published(results: &Results) -> Result<Table> {
    let mut table = Table::new(["problem", "best known", "apm", "published", "al", "published", "better"]);
    for problem in results.problems() {
        let benchmark = Benchmark::named(problem)?;
        let mut row = vec![problem.into(), number(benchmark.best_known(), 7)];
        for solver in ["apm", "al"] {
            let printed = benchmark.published().find(|row| row.algorithm == solver);
            row.extend(medians(&summary(results, problem, solver)?, printed));
        }
        let tests = results.filtered(|_, solver| ["apm", "al"].contains(&solver)).comparisons(problem);
        row.push(tests.first().and_then(|test| test.winner()).unwrap_or("neither").into());
        table.push(row);
    }
    Ok(table)
}

fn by_budget(results: &Results) -> Result<Table> {
    let mut table = Table::new(["problem", "5,000", "table 6.6", "50,000", "table 6.7", "500,000", "table 6.8"]);
    for problem in results.problems() {
        let benchmark = Benchmark::named(problem)?;
        let mut row = vec![problem.to_owned()];
        for (budget, source) in [(5_000, "6.6"), (50_000, "6.7"), (500_000, "6.8")] {
            let ours = results.summary_at(problem, "apm", budget).context("apm has no runs")?;
            row.extend(medians(&ours, benchmark.published().find(|row| row.table == source)));
        }
        table.push(row);
    }
    Ok(table)
}

/// Profile scores by the median's rank, and the tested wins and losses against the dissertation's own choice.
fn ranking(results: &Results) -> Table {
    let chosen = results.solvers().find(|solver| DISSERTATION_CHOICE.contains(solver)).unwrap_or_default();
    let headings = MEASURES.iter().map(Measure::to_string).chain([format!("wins–losses against {chosen}")]);
    let mut table = Table::new(["solver".to_owned()].into_iter().chain(headings));
    let scores_by = |measure| results.solvers().zip(results.profile(measure).scores()).collect();
    let scores: [HashMap<&str, f64>; 5] = MEASURES.map(scores_by);
    for (solver, _) in results.ranking().into_iter().take(MOST_RANKED) {
        let mut row = vec![solver.to_owned()];
        row.extend(scores.iter().map(|scores| format!("{:.2}", scores[solver])));
        row.push(if solver == chosen { "-".into() } else { record(results, solver, chosen).to_string() });
        table.push(row);
    }
    table
}

fn successes(results: &Results) -> Result<Table> {
    let mut table = Table::new(["problem", "median", "at target", "evaluations to it", "evaluations to stop"]);
    for problem in results.problems() {
        let found = summary(results, problem, "memetic")?;
        let to_target = number(found.success_performance.map(f64::round), 9);
        let to_stop = figure(found.mean_evaluations.round(), 9);
        let median = found.median.map_or("infeasible".into(), |median| figure(median, 8));
        table.push([problem.into(), median, format!("{}/{}", found.successes, found.runs), to_target, to_stop]);
    }
    Ok(table)
}

fn hard_trusses(results: &Results, counts_to_target: bool) -> Result<Table> {
    let evaluations = if counts_to_target { "evaluations to target" } else { "most evaluations" };
    let headings = ["problem", "best known", "worst run", "at target", "converged", evaluations, "most seconds"];
    let mut table = Table::new(headings);
    for problem in results.problems() {
        let found = summary(results, problem, "memetic")?;
        let runs = results.runs_of(problem, "memetic");
        // The best known weight may have fallen since the study ran.
        let benchmark = Benchmark::named(problem)?;
        let at_target = runs.iter().filter(|run| run.feasible && run.objective <= benchmark.target()).count();
        let converged = runs.iter().filter(|run| run.stop_reason == "converged").count();
        table.push([
            problem.into(),
            number(benchmark.best_known(), 7),
            median(found.worst, Some(found.feasible_runs), found.runs),
            format!("{at_target}/{}", found.runs),
            format!("{converged}/{}", found.runs),
            if counts_to_target {
                number(found.success_performance.map(f64::round), 9)
            } else {
                runs.iter().map(|run| run.evaluations).max().unwrap_or(0).to_string()
            },
            format!("{:.1}", runs.iter().map(|run| run.seconds).fold(0.0, f64::max)),
        ]);
    }
    Ok(table)
}

/// For each suite, the runs at the target, and the mean success performance over the problems with any.
fn ablation(results: &Results) -> Table {
    let mut table = Table::new(["solver", "trusses", "mechanical designs", "CEC 2006 without g20 and g22"]);
    for solver in results.solvers() {
        let cells = [Suite::Trusses, Suite::Engineering, Suite::Cec2006].map(|suite| {
            let members =
                Benchmark::all().iter().filter(|each| each.suite() == suite && !NOT_COUNTED.contains(&each.name()));
            let found: Vec<_> = members.filter_map(|each| results.summary(each.name(), solver)).collect();
            let successes: usize = found.iter().map(|each| each.successes).sum();
            let runs: usize = found.iter().map(|each| each.runs).sum();
            let costs: Vec<f64> = found.iter().filter_map(|each| each.success_performance).collect();
            format!("{successes}/{runs} in {:.0}", costs.iter().sum::<f64>() / costs.len() as f64)
        });
        table.push([solver.into()].into_iter().chain(cells));
    }
    table
}
