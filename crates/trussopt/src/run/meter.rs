//! Adds up the progress of all runs for the observer.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ga_core::Progress;

use super::options::{Event, Observer};
use super::state::Run;

pub(crate) struct Meter<'a>(Mutex<Totals<'a>>);

struct Totals<'a> {
    evaluations: u64,
    lightest: Option<f64>,
    observer: Observer<'a>,
}

impl<'a> Meter<'a> {
    pub fn new(runs: &[Run], observer: Option<Observer<'a>>) -> Self {
        let so_far = runs.iter().map(|run| run.optimizer.progress());
        let evaluations = runs.iter().map(Run::evaluations).sum();
        let lightest = so_far.filter_map(|progress| progress.best_objective).reduce(f64::min);
        Self(Mutex::new(Totals { evaluations, lightest, observer: observer.unwrap_or(Box::new(|_| ())) }))
    }

    fn totals(&self) -> MutexGuard<'_, Totals<'a>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Forgets the lightest design so far, which has turned out not to be feasible.
    pub fn forget_lightest(&self) {
        self.totals().lightest = None;
    }

    pub fn tell(&self, event: Event) {
        (self.totals().observer)(event);
    }

    /// Notes that one run has gone from `before` to `now`.
    pub fn advance(&self, before: &Progress, now: &Progress) {
        let totals = &mut *self.totals();
        totals.evaluations += now.evaluations - before.evaluations;
        totals.lightest = totals.lightest.into_iter().chain(now.best_objective).reduce(f64::min);
        (totals.observer)(Event::Progress { evaluations: totals.evaluations, lightest: totals.lightest });
    }
}
