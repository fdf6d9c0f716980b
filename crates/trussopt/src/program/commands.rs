//! The commands that analyse and size a model.

use std::sync::atomic::Ordering;

use crate::{Analysis, FileKind, Format, Model, Options, Report, StopReason};

use crate::program::cli;
use crate::program::failure::{Failure, Status};
use crate::program::interrupt::interrupt_flag;
use crate::program::output::{check_targets, save, show, stream, warn};
use crate::program::progress::ProgressDisplay;

const MOST_GROUPS_NAMED: usize = 20;

pub fn analyze(output: &cli::Output, areas: &[String]) -> Result<Status, Failure> {
    let model = Model::read(&output.model)?;
    check_targets(model.source_files(), &output.report)?;
    output.report.iter().try_for_each(|path| FileKind::Report.check_target(path))?;
    warn(model.warnings());
    if areas.is_empty() && model.open_groups().len() > 0 {
        let open = model.open_groups().take(MOST_GROUPS_NAMED).collect::<Vec<_>>().join(", ");
        let cure = "give --areas, or let `trussopt optimize` choose";
        return Err(Failure::input(format!("these groups have no size yet: {open}; {cure}")));
    }
    let analysis = model.design_from_text(areas)?.analyze()?;
    present(&model, &analysis, Report::new(&model, &analysis), output)
}

pub fn optimize(arguments: &cli::Optimize) -> Result<Status, Failure> {
    let cli::Optimize { output, out, checkpoint, .. } = arguments;
    let interrupted = interrupt_flag()?;
    let mut model = Model::read(&output.model)?;
    let start = arguments.start.as_ref().map(Model::read).transpose()?;
    let inputs: Vec<_> = start.iter().chain([&model]).flat_map(Model::source_files).cloned().collect();
    check_targets(&inputs, output.report.iter().chain(out).chain(checkpoint))?;
    output.report.iter().try_for_each(|path| FileKind::Report.check_target(path))?;
    out.iter().try_for_each(|path| FileKind::Model.check_target(path))?;
    warn(model.warnings());
    if let Some(count) = arguments.max_distinct_sizes {
        model = crate::with_cap(&model, Some(count.into()))?;
    }

    let mut display = ProgressDisplay::new(&model.units().mass, checkpoint.as_deref());
    let options = options(arguments, start.as_ref())
        .with_interrupt(move || interrupted.load(Ordering::Relaxed))
        .with_observer(move |event| display.show(event));
    let outcome = crate::optimize(&model, options)?;

    // The sized model is written even if the report cannot be.
    let presented = present(&model, &outcome.analysis, outcome.report(), output);
    if let Some(path) = out {
        save(path, outcome.design.to_text(Format::of(path))?)?;
    }
    let status = presented?;
    Ok(if outcome.search.stop_reason == StopReason::Interrupted { Status::Interrupted } else { status })
}

/// Only what was typed is set, since a checkpoint supplies the rest.
fn options<'a>(arguments: &cli::Optimize, start: Option<&Model>) -> Options<'a> {
    let mut options = Options::new().with_size_curve(arguments.size_curve);
    if let Some(solver) = &arguments.solver {
        options = options.with_solver(solver);
    }
    if let Some(seed) = arguments.seed {
        options = options.with_seed(seed);
    }
    if let Some(evaluations) = arguments.evaluations {
        options = options.with_evaluations(evaluations);
    }
    if let Some(runs) = arguments.runs {
        options = options.with_runs(runs.into());
    }
    if let Some(start) = start {
        options = options.with_start(start);
    }
    if let Some(threads) = arguments.threads {
        options = options.with_threads(threads.into());
    }
    if let Some(limit) = arguments.time_limit {
        options = options.with_time_limit(limit);
    }
    if let Some(path) = &arguments.checkpoint {
        options = options.with_checkpoint(path);
    }
    options
}

/// Prints the result, and writes the report if one is wanted.
fn present(model: &Model, analysis: &Analysis, report: Report<'_>, output: &cli::Output) -> Result<Status, Failure> {
    // The model's own warnings come first, and were shown when it was read.
    warn(&analysis.warnings[model.warnings().len()..]);
    let shown = if output.json { stream(|out| report.write_json(out)) } else { show(report.to_text()) };
    if let Some(path) = &output.report {
        save(path, report.to_html())?;
    }
    shown?;
    Ok(if analysis.feasible { Status::Success } else { Status::LimitExceeded })
}
