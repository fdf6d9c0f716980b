//! Joins a study's results with what `benchmarks` knows of its problems.

use std::path::Path;

use anyhow::Result;
use benchmarks::{Benchmark, Published, Suite};
use experiments::{Reference, Report, Results};
use truss_sizing::Drawing;

use crate::output::{show, tell};
use crate::proposals;

/// With more solvers, the table would run to hundreds of lines, and is left to the files.
const MOST_SOLVERS_PRINTED: usize = 10;

fn reference(row: &Published) -> Reference {
    Reference {
        problem: row.problem.clone(),
        solver: row.algorithm.clone(),
        source: format!("table {}", row.table),
        statistics: [row.best, row.median, row.mean, row.std, row.worst],
        evaluations: row.evaluations,
        feasible_runs: row.feasible_runs,
        unsound: !row.comparable,
        note: row.note.clone(),
    }
}

/// CEC 2006 has 37 tables, so only those of the study's own solvers and budgets are shown.
fn references(results: &Results, benchmark: &Benchmark) -> Vec<Reference> {
    let budgets = results.budgets(benchmark.name());
    let matches = |row: &&Published| {
        results.solvers().any(|solver| solver == row.algorithm)
            && row.evaluations.is_some_and(|count| budgets.contains(&count))
    };
    benchmark.published().filter(|row| benchmark.suite() != Suite::Cec2006 || matches(row)).map(reference).collect()
}

/// A drawing of the lightest feasible design, if the problem is a truss and has one.
fn best_design_picture(results: &Results, benchmark: &Benchmark) -> Result<Option<String>> {
    let Some(model) = benchmark.model()? else { return Ok(None) };
    let feasible = results.runs().iter().filter(|run| run.problem == benchmark.name() && run.feasible);
    let with_mass = feasible.filter_map(|run| Some((run.objective?, run)));
    let Some((_, best)) = with_mass.min_by(|(a, _), (b, _)| a.total_cmp(b)) else { return Ok(None) };
    Ok(Some(Drawing::new(&model.design(&best.x)?.analyze()?).to_svg()))
}

/// Writes the study's files and prints its table and findings.
pub fn publish(results: &Results, folder: &Path, command: Option<String>) -> Result<()> {
    let mut report = Report { command, own_findings: proposals::findings(results), ..Report::new(results) };
    for benchmark in results.problems().filter_map(|name| Benchmark::named(name).ok()) {
        report.references.extend(references(results, benchmark));
        if let Some(picture) = best_design_picture(results, benchmark)? {
            report.pictures.insert(benchmark.name().into(), picture);
        }
    }
    report.write(folder)?;
    if results.solvers().len() <= MOST_SOLVERS_PRINTED {
        let table = report.table().to_string();
        show(&table);
        if table.contains('†') {
            show("† Infeasible or not comparable as published; the report gives the reason.");
        }
    }
    show(report.findings().join("\n"));
    let failed = results.runs().iter().filter(|run| run.failed()).count();
    if failed > 0 {
        tell(format_args!("warning: {failed} runs failed; runs.csv gives the causes"));
    }
    tell(format_args!("Wrote {}, with runs.csv and summary.csv beside it.", folder.join("report.html").display()));
    Ok(())
}
