//! The commands that analyse and size a model.

use std::sync::atomic::Ordering;

use truss_sizing::{Format, Model};

use super::failure::{Failure, Status};
use super::interrupt::interrupt_flag;
use super::output::{check_targets, save, show, stream, warn};
use super::{arguments, progress};
use crate::file_kind::FileKind;
use crate::report::Report;
use crate::run::{Options, StopReason, with_cap};

const MOST_GROUPS_NAMED: usize = 20;

pub fn analyze(output: &arguments::Output, areas: &[String]) -> Result<Status, Failure> {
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
    present(Report::new(&model, &analysis), output)
}

pub fn optimize(arguments: &arguments::Optimize) -> Result<Status, Failure> {
    let arguments::Optimize { output, out, checkpoint, .. } = arguments;
    let interrupted = interrupt_flag()?;
    let mut model = Model::read(&output.model)?;
    let start = arguments.start.as_ref().map(Model::read).transpose()?;
    let inputs: Vec<_> = start.iter().chain([&model]).flat_map(Model::source_files).cloned().collect();
    check_targets(&inputs, output.report.iter().chain(out).chain(checkpoint))?;
    output.report.iter().try_for_each(|path| FileKind::Report.check_target(path))?;
    out.iter().try_for_each(|path| FileKind::Model.check_target(path))?;
    warn(model.warnings());
    if let Some(count) = arguments.max_distinct_sizes {
        model = with_cap(&model, Some(count.into()))?;
    }

    // Only what was typed is set, since a checkpoint supplies the rest.
    let options = Options {
        solver: arguments.solver.clone(),
        seed: arguments.seed,
        evaluations: arguments.evaluations,
        runs: arguments.runs.map(usize::from),
        start,
        threads: arguments.threads.map(usize::from),
        time_limit: arguments.time_limit,
        checkpoint: checkpoint.clone(),
        interrupt: Some(Box::new(move || interrupted.load(Ordering::Relaxed))),
        observer: Some(Box::new(progress::display(&model.units().mass, checkpoint.as_deref()))),
        size_curve: arguments.size_curve,
    };
    let outcome = crate::optimize::optimize(&model, options)?;

    // The sized model is written even if the report cannot be.
    let presented = present(outcome.report(), output);
    if let Some(path) = out {
        save(path, outcome.design.to_text(Format::of(path))?)?;
    }
    let status = presented?;
    Ok(if outcome.search.stop_reason == StopReason::Interrupted { Status::Interrupted } else { status })
}

/// Prints the result, and writes the report if one is wanted.
fn present(report: Report<'_>, output: &arguments::Output) -> Result<Status, Failure> {
    let Report { model, analysis, .. } = report;
    // The model's own warnings come first, and were shown when it was read.
    warn(&analysis.warnings[model.warnings().len()..]);
    let shown = if output.json { stream(|out| report.write_json(out)) } else { show(report.to_text()) };
    if let Some(path) = &output.report {
        save(path, report.to_html())?;
    }
    shown?;
    Ok(if analysis.feasible { Status::Success } else { Status::LimitExceeded })
}
