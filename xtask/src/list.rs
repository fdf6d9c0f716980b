use anyhow::Result;
use benchmarks::Benchmark;
use experiments::{Table, describe_names};
use trussopt_output::figure;

use crate::output::show;
use crate::studies;

pub fn run() -> Result<()> {
    let mut table = Table::new(["problem", "variables", "inequalities", "equalities", "budget", "best known"]);
    for benchmark in Benchmark::all() {
        let space = benchmark.problem()?.space();
        table.push([
            benchmark.name().to_owned(),
            space.variables().len().to_string(),
            space.inequalities().to_string(),
            space.equalities().to_string(),
            benchmark.protocol().evaluations.to_string(),
            benchmark.best_known().map_or("none feasible".into(), |best| figure(best, 10)),
        ]);
    }
    show(format_args!("Studies: {}\n\n{table}\n\nSolvers:{}", studies::names(), describe_names()));
    Ok(())
}
