//! Starts or resumes a search, and sees it to its end.

use truss_sizing::Model;

use crate::checkpoint::CheckpointFile;
use crate::error::Error;
use crate::run::{Event, Halt, Meter, Options, Outcome, Run, Schedule, Settings, Sweep, thread_pool};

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

fn search(model: &Model, mut options: Options<'_>) -> Result<Outcome, Error> {
    let wanted = Settings::of(model, &options)?;
    let file = options.checkpoint.take().map(|path| CheckpointFile::new(path, model));
    let resumed = file.as_ref().map(|file| file.resume(&options, &wanted)).transpose()?.flatten();
    let (settings, mut runs) = match resumed {
        Some((settings, runs)) => {
            if let Some(observer) = &mut options.observer {
                observer(Event::Resumed { from_best_design: runs.iter().any(|run| run.resumed_from_best_design) });
            }
            (settings, runs)
        }
        None => {
            let runs = wanted.start_runs(model, options.runs.unwrap_or(1))?;
            (wanted, runs)
        }
    };

    let meter = Meter::new(&runs, options.observer);
    let halt = &Halt::new(options.time_limit, options.interrupt);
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
    let mut found = Outcome::of(model, &settings, &runs, stop_reason)?;
    if options.size_curve && model.open_groups().len() > 0 {
        let failure = Sweep { settings: &settings, runs: runs.len(), halt }.add_curve(model, &mut found).err();
        found.analysis.warnings.extend(failure.map(|error| format!("the size curve could not be found: {error}")));
        found.search.stop_reason = halt.reason().unwrap_or(found.search.stop_reason);
    }
    found.analysis.warnings.extend(unsaved.map(|error| format!("the checkpoint could not be saved: {error}")));
    Ok(found)
}
