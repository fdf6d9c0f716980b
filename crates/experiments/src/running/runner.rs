//! Doing a study's runs in parallel, and storing each as it ends.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::schedule::schedule;
use crate::error::Error;
use crate::record::Run;
use crate::results::Results;
use crate::store::Store;
use crate::study::Study;

/// How far a call of [`Study::run_observed`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        let (groups, reused) = schedule(self, &store.log.runs, &batch_widths);
        let total = groups.iter().map(|group| group.runs.len()).sum();
        let superseded = store.superseded.clone();
        let tally = Tally { reused, finished: 0, total, superseded: superseded.as_deref() };
        tracing::info!("{}: {total} runs to do, {reused} already stored", self.name);
        observer(tally);

        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads)
            .build()
            .map_err(|error| Error::Invalid(error.to_string()))?;
        let recording = Mutex::new((store, tally, observer));
        // Read after every batch, so it stays outside the mutex.
        let store_error = OnceLock::new();
        let halted = || self.interrupt.load(Ordering::Relaxed) || store_error.get().is_some();
        let record = |run: Run| {
            let Run { objective, evaluations, stop_reason, .. } = &run;
            tracing::debug!("{}: {objective:?} after {evaluations} evaluations ({stop_reason})", run.key());
            let (store, tally, observer) = &mut *recording.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(error) = store.log.add(run) {
                store_error.get_or_init(|| error);
            }
            tally.finished += 1;
            observer(*tally);
        };
        let groups = groups.iter().take_while(|_| !halted());
        pool.install(|| groups.par_bridge().for_each(|group| group.execute(&halted, &record)));

        if let Some(error) = store_error.into_inner() {
            return Err(error);
        }
        let (store, ..) = recording.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Results::new(store.manifest, store.log.close()?))
    }
}
