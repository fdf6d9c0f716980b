//! Runs the default solver on generated trusses, and compares it with the best that any run finds on each.

use std::path::PathBuf;

use anyhow::Result;
use benchmarks::generate;
use experiments::Table;
use ga_core::{Optimizer, StopReason};
use rayon::prelude::*;
use truss_search::{Settings, TrussSearch};
use truss_sizing::Model;

use crate::output::{save, show, tell};

/// The default budget of `trussopt optimize`.
const DEFAULT_BUDGET: u64 = 100_000;
/// A run is counted as near the best known mass within this share of it.
const NEAR: f64 = 0.002;
/// The table's rows, by the number of groups.
const CLASSES: [(usize, usize); 5] = [(10, 30), (31, 100), (101, 250), (251, 500), (10, 500)];

#[derive(clap::Args)]
pub struct Arguments {
    /// The seed of the first truss. The solver was developed on 1 to 32 and 101 to 150
    #[arg(long, default_value_t = 151)]
    first: u32,
    /// The number of trusses
    #[arg(long, default_value_t = 50)]
    problems: u32,
    /// The default runs on each
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The long runs get so many times the evaluations of the longest default run
    #[arg(long, default_value_t = 6, value_parser = clap::value_parser!(u32).range(1..))]
    longer: u32,
    /// Where to write the table
    #[arg(long, default_value = "results/varied.md")]
    out: PathBuf,
}

struct Run {
    /// Infinite if nothing was feasible.
    mass: f64,
    evaluations: u64,
    has_converged: bool,
}

struct Comparison {
    groups: usize,
    runs: Vec<Run>,
    best_known: f64,
}

impl Comparison {
    /// Each run, with its distance above the best known mass as a share of that.
    fn gaps(&self) -> impl Iterator<Item = (&Run, f64)> {
        self.runs.iter().map(|run| (run, run.mass / self.best_known - 1.0))
    }
}

fn solve(model: &Model, solver: TrussSearch, budget: u64, seed: u64) -> Result<Run> {
    let mut problem = model.problem()?;
    let outcome = Optimizer::new(&problem, solver, budget, seed)?.run(&mut problem)?;
    Ok(Run {
        mass: if outcome.best.feasible { outcome.best.evaluation.objective } else { f64::INFINITY },
        evaluations: outcome.evaluations,
        has_converged: outcome.stop_reason == StopReason::Converged,
    })
}

fn compare(truss: u64, arguments: &Arguments) -> Result<Comparison> {
    let model = Model::parse(&generate::varied(truss)?)?;
    let seed = |run: u32| (truss << 32) + u64::from(run);
    let default_run = |run| solve(&model, TrussSearch::default(), DEFAULT_BUDGET, seed(run));
    let runs: Vec<Run> = (0..arguments.runs).into_par_iter().map(default_run).collect::<Result<_>>()?;

    let budget = u64::from(arguments.longer) * runs.iter().map(|run| run.evaluations).max().unwrap_or(1);
    let mut best_known = runs.iter().map(|run| run.mass).fold(f64::INFINITY, f64::min);
    for local_search in [true, false] {
        let solver = TrussSearch::new(Settings { local_search, whole_budget: true, ..Settings::default() });
        best_known = best_known.min(solve(&model, solver, budget, seed(arguments.runs))?.mass);
    }

    let groups = ga_core::Problem::space(&model.problem()?).variables().len();
    let comparison = Comparison { groups, runs, best_known };
    let shown = |(run, gap): (&Run, f64)| format!("{}{}", percent(gap), if run.has_converged { "" } else { "?" });
    let gaps: Vec<String> = comparison.gaps().map(shown).collect();
    tell(format_args!("truss {truss}, {groups} groups: {best_known:.2} kg; {}", gaps.join(" ")));
    Ok(comparison)
}

fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

fn table(comparisons: &[Comparison]) -> Table {
    let mut table =
        Table::new(["groups", "trusses", "within 0.2%", "worst", "converged", "worst of those", "mean evaluations"]);
    for (fewest, most) in CLASSES {
        let class: Vec<_> = comparisons.iter().filter(|each| (fewest..=most).contains(&each.groups)).collect();
        let runs: Vec<(&Run, f64)> = class.iter().flat_map(|each| each.gaps()).collect();
        if runs.is_empty() {
            continue;
        }
        let converged: Vec<(&Run, f64)> = runs.iter().copied().filter(|(run, _)| run.has_converged).collect();
        let worst =
            |runs: &[(&Run, f64)]| runs.iter().map(|&(_, gap)| gap).reduce(f64::max).map_or("-".into(), percent);
        table.push([
            format!("{fewest} to {most}"),
            class.len().to_string(),
            format!("{}/{}", runs.iter().filter(|&&(_, gap)| gap <= NEAR).count(), runs.len()),
            worst(&runs),
            format!("{}/{}", converged.len(), runs.len()),
            worst(&converged),
            (runs.iter().map(|(run, _)| run.evaluations).sum::<u64>() / runs.len() as u64).to_string(),
        ]);
    }
    table
}

pub fn run(arguments: &Arguments) -> Result<()> {
    tell(format_args!("Each run's distance above the best known mass, with ? where it did not converge:"));
    let trusses = (0..arguments.problems).into_par_iter().map(|index| u64::from(arguments.first) + u64::from(index));
    let comparisons: Vec<_> = trusses.with_max_len(1).map(|truss| compare(truss, arguments)).collect::<Result<_>>()?;
    let text = table(&comparisons).to_markdown();
    show(&text);
    if let Some(folder) = arguments.out.parent() {
        std::fs::create_dir_all(folder)?;
    }
    save(&arguments.out, &text)
}
