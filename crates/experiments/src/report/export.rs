//! The CSV files. Numbers are at full precision, and an absent one is an empty cell.

use super::gap;
use crate::Results;

const RUNS: &str = "problem solver run seed feasible objective max_violation evaluations gradient_evaluations \
    evaluations_to_best evaluations_to_target seconds x stop_reason";
const SUMMARY: &str = "problem solver budget runs feasible_runs best median mean std worst mean_evaluations_to_best \
    best_known gap successes success_rate success_performance mean_evaluations";
const COMPARISONS: &str = "problem first second p_value adjusted_p_value effect winner";

/// A spreadsheet would run a cell that starts like a formula.
fn text(name: &str) -> String {
    if name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r']) {
        format!("'{name}")
    } else {
        name.into()
    }
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

macro_rules! cells {
    ($($value:expr),*) => { vec![$($value.to_string()),*] };
}

fn csv(header: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing to memory cannot fail.
    let _ = writer.write_record(header.split(' '));
    rows.for_each(|row| _ = writer.write_record(row));
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// The runs, the summary, the readings (empty if there are none) and the comparisons.
pub(super) fn csv_files(results: &Results) -> [String; 4] {
    let runs = results.runs().iter().map(|run| {
        let x = run.x.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
        cells![
            text(&run.problem),
            text(&run.solver),
            run.run,
            run.seed,
            run.feasible,
            cell(run.objective),
            cell(run.max_violation),
            run.evaluations,
            run.gradient_evaluations,
            run.evaluations_to_best,
            cell(run.evaluations_to_target),
            format!("{:.6}", run.seconds),
            x,
            run.stop_reason
        ]
    });
    let summaries = |readings: bool| {
        let problems = results.manifest.problems.iter();
        let budgets = problems.flat_map(move |problem| {
            problem
                .readings
                .iter()
                .filter(move |_| readings)
                .chain([&problem.evaluations])
                .map(move |&budget| (problem, budget))
        });
        let all = budgets.flat_map(|(problem, budget)| results.solvers().map(move |solver| (problem, solver, budget)));
        let rows = all.filter_map(|(problem, solver, budget)| {
            let own = results.summary_at(&problem.name, solver, budget)?;
            Some(cells![
                text(&problem.name),
                text(solver),
                budget,
                own.runs,
                own.feasible_runs,
                cell(own.best),
                cell(own.median),
                cell(own.mean),
                cell(own.std),
                cell(own.worst),
                cell(own.mean_evaluations_to_best),
                cell(problem.best_known),
                cell(gap(own.best, problem.best_known)),
                own.successes,
                own.successes as f64 / own.runs as f64,
                cell(own.success_performance),
                own.mean_evaluations
            ])
        });
        csv(SUMMARY, rows)
    };
    let comparisons = results.problems().flat_map(|problem| {
        results.comparisons(problem).into_iter().map(move |test| {
            cells![
                text(problem),
                text(&test.first),
                text(&test.second),
                test.p_value,
                test.adjusted_p_value,
                test.effect,
                cell(test.winner().map(text))
            ]
        })
    });
    let has_readings = results.manifest.problems.iter().any(|problem| !problem.readings.is_empty());
    [
        csv(RUNS, runs),
        summaries(false),
        if has_readings { summaries(true) } else { String::new() },
        csv(COMPARISONS, comparisons),
    ]
}
