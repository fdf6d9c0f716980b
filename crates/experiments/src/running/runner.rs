//! Doing a study's runs in parallel, and storing each as it ends.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::schedule::Schedule;
use crate::error::Error;
use crate::record::Run;
use crate::results::Results;
use crate::store::Store;
use crate::study::Study;

/// How far a call of [`Study::run_observed`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally<'a> {
    /// Runs that were already stored.
    pub reused: usize,
    /// Runs finished by this call.
    pub finished: usize,
    /// Runs that this call has to do in all.
    pub total: usize,
    /// Where the runs of a different build were moved, if the folder held any.
    pub superseded: Option<&'a Path>,
}

impl Study {
    /// Does the runs that `folder` lacks, storing each as it ends, and returns all that it then holds.
    ///
    /// Runs stored by another build are moved to a subfolder and done again. A run that panics is stored as failed.
    ///
    /// # Errors
    /// If the study is malformed, or the folder is in use, is not a study's, has other settings or cannot be written.
    pub fn run(&self, folder: impl AsRef<Path>) -> Result<Results, Error> {
        self.run_observed(folder, |_| {})
    }

    /// Like [`run`](Self::run), and calls `observer` at the start and after each run.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_observed(
        &self,
        folder: impl AsRef<Path>,
        mut observer: impl FnMut(Tally<'_>) + Send,
    ) -> Result<Results, Error> {
        let batch_widths = self.checked_batch_widths()?;
        let store = Store::open(folder.as_ref(), &self.manifest()?)?;
        let schedule = Schedule::new(self, store.runs(), &batch_widths);
        let superseded = store.superseded.clone();
        let tally = Tally {
            reused: schedule.reused,
            finished: 0,
            total: schedule.runs_to_do(),
            superseded: superseded.as_deref(),
        };
        tracing::info!("{}: {} runs to do, {} already stored", self.name, tally.total, tally.reused);
        observer(tally);

        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads)
            .build()
            .map_err(|error| Error::Invalid(error.to_string()))?;
        let recorder = Mutex::new(Recorder { store, tally, observer, error: None });
        // Read after every batch, so it stays outside the mutex.
        let store_failed = AtomicBool::new(false);
        let halted = || self.interrupt.load(Ordering::Relaxed) || store_failed.load(Ordering::Relaxed);
        let record = |run: Run| recorder.lock().unwrap_or_else(PoisonError::into_inner).record(run, &store_failed);
        let groups = schedule.groups.iter().take_while(|_| !halted());
        pool.install(|| groups.par_bridge().for_each(|group| group.execute(&halted, &record)));

        let Recorder { store, error, .. } = recorder.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(error) = error {
            return Err(error);
        }
        let (manifest, runs) = store.close()?;
        Ok(Results::new(manifest, runs))
    }
}

/// Takes the finished runs, from one thread at a time.
struct Recorder<'a, F> {
    store: Store,
    tally: Tally<'a>,
    observer: F,
    /// Why a run could not be stored.
    error: Option<Error>,
}

impl<F: FnMut(Tally<'_>)> Recorder<'_, F> {
    fn record(&mut self, run: Run, store_failed: &AtomicBool) {
        tracing::debug!(
            "{}: {:?} after {} evaluations ({})",
            run.key(),
            run.objective,
            run.evaluations,
            run.stop_reason
        );
        if let Err(error) = self.store.add(run) {
            self.error = Some(error);
            store_failed.store(true, Ordering::Relaxed);
        }
        self.tally.finished += 1;
        (self.observer)(self.tally);
    }
}
