use ga_core::{Optimizer, Problem};
use truss_sizing::{Analysis, Design, Model};

use crate::checkpoint::CheckpointFile;
use crate::error::Error;
use crate::meter::Meter;
use crate::options::{Event, Options, SearchOptions};
use crate::report::Report;
use crate::resume::resume;
use crate::run::{Run, Settings};
use crate::schedule::{Halt, Schedule, thread_pool};
use crate::search::{History, Search, StopReason};
use crate::size_curve::Sweep;

/// The lightest feasible design that a search evaluated or, if there was none, the nearest to feasible.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Its sizes, its shape and its layout.
    pub design: Design,
    /// Its results, which say whether it is feasible.
    pub analysis: Analysis,
    /// How it was found.
    pub search: Search,
}

impl Outcome {
    /// The report of the design and its search.
    pub fn report(&self) -> Report<'_> {
        Report::new(self.design.model(), &self.analysis).with_search(&self.search)
    }
}

/// Searches for the lightest design of `model` that meets every limit, and analyses it.
///
/// If the model has a design code and a run's best design fails its verification with large displacements, the run
/// searches again with that as a limit. It has what is left of its evaluations for that, and at least a quarter.
///
/// # Errors
/// If an option is out of range, the start does not match the model, or the checkpoint cannot be resumed or begun. A
/// search that is stopped early, or finds nothing feasible, is no error. Neither is a save that fails later: the result
/// then has a warning.
pub fn optimize(model: &Model, options: Options<'_>) -> Result<Outcome, Error> {
    options.check_ranges()?;
    thread_pool(options.threads)?.install(|| search(model, options))
}

fn search(model: &Model, options: Options<'_>) -> Result<Outcome, Error> {
    let Options { search, start: sized, threads: _, time_limit, checkpoint, interrupt, mut observer, has_size_curve } =
        options;
    let wanted = SearchOptions { start: sized.map(|sized| model.point_of(&sized)).transpose()?, ..search };
    let mut settings = Settings::of(&wanted);
    // A misspelt solver is named as such, rather than as one that differs from the checkpoint's.
    settings.fresh_solver()?;

    let file = checkpoint.map(|path| CheckpointFile::new(path, model));
    let saved = match &file {
        Some(file) => file.read(&wanted).and_then(|saved| file.check_writable().map(|()| saved))?,
        None => None,
    };
    let mut runs = match saved {
        Some(saved) => {
            settings = saved.settings;
            let runs = resume(model, &settings, saved.runs)?;
            if let Some(observer) = &mut observer {
                observer(Event::Resumed { from_best_design: runs.iter().any(|run| run.resumed_from_best_design) });
            }
            runs
        }
        None => start(model, &settings, wanted.runs.unwrap_or(1))?,
    };

    let meter = Meter::new(&runs, observer);
    let halt = &Halt::new(time_limit, interrupt);
    let schedule = Schedule { model, settings: &settings, halt, meter };
    let mut unsaved = None;
    let save = |runs: &[Run]| {
        let failure = file.as_ref().and_then(|file| file.write(&settings, runs).err());
        if failure.is_some() && unsaved.is_none() {
            schedule.meter.tell(Event::NotSaved);
        }
        unsaved = failure;
    };
    let stop_reason = schedule.run(&mut runs, save)?;
    let mut found = outcome(model, settings.clone(), &runs, stop_reason)?;
    if has_size_curve && model.open_groups().len() > 0 {
        let failure = Sweep { settings: &settings, runs: runs.len(), halt }.add_curve(model, &mut found).err();
        found.analysis.warnings.extend(failure.map(|error| format!("the size curve could not be found: {error}")));
        found.search.stop_reason = halt.reason().unwrap_or(found.search.stop_reason);
    }
    found.analysis.warnings.extend(unsaved.map(|error| format!("the checkpoint could not be saved: {error}")));
    Ok(found)
}

pub(crate) fn start(model: &Model, settings: &Settings, count: usize) -> Result<Vec<Run>, Error> {
    model.require_memory_to_search(count, settings.designs_kept()?)?;
    let space = model.problem()?.space();
    let mut runs = Vec::new();
    // With every size fixed there is nothing to search.
    if space.variables().is_empty() {
        return Ok(runs);
    }
    for index in 0..count {
        let optimizer = settings.fresh_optimizer(space.clone(), index)?;
        runs.push(Run { optimizer, resumed_from_best_design: false, first_search: None });
    }
    Ok(runs)
}

pub(crate) fn outcome(
    model: &Model,
    settings: Settings,
    runs: &[Run],
    stop_reason: StopReason,
) -> Result<Outcome, Error> {
    let mut results: Vec<_> = runs.iter().filter_map(|run| Some((run.optimizer.best()?, run))).collect();
    // A run that was stopped in its first search may be the lightest only because nothing has verified its design.
    if runs.iter().any(|run| run.first_search.is_some()) {
        let fails = |x: &[f64]| model.design(x).is_ok_and(|design| design.fails_with_large_displacements());
        results.retain(|(best, run)| run.first_search.is_some() || !fails(&best.x));
    }
    let best = results.into_iter().min_by(|(a, _), (b, _)| {
        a.max_violation.total_cmp(&b.max_violation).then(a.evaluation.objective.total_cmp(&b.evaluation.objective))
    });
    let first_search = best.as_ref().and_then(|(_, run)| run.first_search);
    let best_run = best.map(|(_, run)| &run.optimizer);
    let best = best_run.map(Optimizer::handover).unwrap_or_default();
    let is_unconfirmed =
        stop_reason == StopReason::Converged && best.finished == Some(ga_core::StopReason::Unconfirmed);
    let has_no_design = best_run.and_then(Optimizer::best).is_some_and(|best| best.evaluation.objective.is_nan());
    let design = if has_no_design { model.fullest_design()? } else { model.design(&best.best)? };
    let mut analysis = design.analyze()?;
    if has_no_design {
        analysis.warnings.push(
            "nothing that the solver tried could stand, so this is the truss as drawn, at its greatest sizes; \
             give it more evaluations, or use the solver memetic"
                .into(),
        );
    }
    let search = Search {
        solver: settings.solver,
        seed: settings.seed,
        runs: runs.len(),
        evaluations: runs.iter().map(Run::evaluations).sum(),
        stop_reason: if is_unconfirmed { StopReason::Unconfirmed } else { stop_reason },
        agreement: best_run.and_then(Optimizer::agreement).filter(|agreement| agreement.starts > 0),
        started_from_sized_model: settings.start.is_some() && !runs.is_empty(),
        resumed_from_best_design: runs.iter().any(|run| run.resumed_from_best_design),
        searched_with_large_displacements: first_search.is_some(),
        size_curve: Vec::new(),
        best_run: History::after(first_search.unwrap_or(0), &best),
    };
    Ok(Outcome { design, analysis, search })
}
