//! Optimises a model on other threads, while Python's own watches for Ctrl-C and shows the progress.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use trussopt::{Event, Options};

use crate::design::Design;
use crate::error::of_library;
use crate::model::Model;

/// Python runs a signal's handler only when it is asked to.
const SIGNALS_EVERY: Duration = Duration::from_millis(50);

/// What is `None` is left to the checkpoint, or to the library's default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    solver: Option<String>,
    seed: Option<u64>,
    max_evaluations: Option<u64>,
    runs: Option<usize>,
    threads: Option<usize>,
    time_limit: Option<f64>,
    checkpoint: Option<PathBuf>,
    start: Option<Py<Model>>,
    max_distinct_sizes: Option<usize>,
    size_curve: bool,
}

/// The design, and the exception of a signal or of `progress` if one has stopped the search.
#[pyfunction]
pub fn optimize(
    py: Python<'_>,
    model: &Model,
    settings: Settings,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<(Design, Option<Py<PyBaseException>>)> {
    let model = match settings.max_distinct_sizes {
        Some(count) => py.detach(|| trussopt::with_cap(&model.0, Some(count))).map_err(of_library)?,
        None => model.0.clone(),
    };
    let must_stop = AtomicBool::new(false);
    let (sender, events) = channel();
    let options = Options {
        solver: settings.solver,
        seed: settings.seed,
        evaluations: settings.max_evaluations,
        runs: settings.runs,
        start: settings.start.map(|start| start.get().0.clone()),
        threads: settings.threads,
        time_limit: settings.time_limit.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        checkpoint: settings.checkpoint,
        interrupt: Some(Box::new(|| must_stop.load(Ordering::Relaxed))),
        // Sending fails only after an exception, when nobody listens any more.
        observer: Some(Box::new(move |event| sender.send(event).unwrap_or_default())),
        size_curve: settings.size_curve,
    };
    let (outcome, watched) = std::thread::scope(|scope| {
        let search = scope.spawn(|| trussopt::optimize(&model, options));
        let watched = watch(py, events, progress.as_ref());
        must_stop.store(watched.is_err(), Ordering::Relaxed);
        (py.detach(|| search.join()), watched)
    });
    match (outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)), watched.err()) {
        (Ok(outcome), exception) => Ok((Design::found(outcome), exception.map(|own| own.into_value(py)))),
        (Err(error), exception) => Err(exception.unwrap_or_else(|| of_library(error))),
    }
}

/// Returns when the search has dropped its observer, which it does as it ends.
fn watch(py: Python<'_>, mut events: Receiver<Event>, progress: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
    loop {
        let events = &mut events;
        // Only the latest matters, so a slow display never falls behind.
        let received =
            py.detach(move || events.recv_timeout(SIGNALS_EVERY).map(|own| events.try_iter().last().unwrap_or(own)));
        py.check_signals()?;
        match (received, progress) {
            (Err(RecvTimeoutError::Disconnected), _) => return Ok(()),
            (Ok(Event::Progress { evaluations, lightest }), Some(progress)) => {
                progress.call1((evaluations, lightest))?;
            }
            _ => {}
        }
    }
}
