use std::time::{Duration, Instant};

use super::outcome::{Progress, StopReason};

type Callback<'a> = Box<dyn FnMut(&Progress) -> bool + 'a>;

/// Rules that end [`Optimizer::run_until`](crate::Optimizer::run_until) before the budget does.
///
/// They are checked after each batch, and the first that holds ends the call. The run can then be continued.
#[derive(Default)]
#[must_use]
pub struct Stop<'a> {
    time: Option<Duration>,
    target: Option<f64>,
    stagnation: Option<u64>,
    callbacks: Vec<Callback<'a>>,
}

impl<'a> Stop<'a> {
    /// No rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops once the call has lasted this long.
    pub fn after(mut self, time: Duration) -> Self {
        self.time = Some(time);
        self
    }

    /// Stops at a feasible point whose objective is at most `objective`.
    pub fn at_target(mut self, objective: f64) -> Self {
        self.target = Some(objective);
        self
    }

    /// Stops when the best point has stood for this many evaluations.
    pub fn on_stagnation(mut self, evaluations: u64) -> Self {
        self.stagnation = Some(evaluations);
        self
    }

    /// Stops when `callback` returns true.
    pub fn when(mut self, callback: impl FnMut(&Progress) -> bool + 'a) -> Self {
        self.callbacks.push(Box::new(callback));
        self
    }

    /// Shows `observer` the progress after each batch.
    pub fn observe(self, mut observer: impl FnMut(&Progress) + 'a) -> Self {
        self.when(move |progress| {
            observer(progress);
            false
        })
    }

    #[inline]
    pub(crate) fn check(&mut self, progress: &Progress, started: Instant) -> Option<StopReason> {
        let mut called_off = false;
        for callback in &mut self.callbacks {
            called_off |= callback(progress);
        }
        if self.target.zip(progress.best_objective).is_some_and(|(target, best)| best <= target) {
            Some(StopReason::Target)
        } else if self.stagnation.is_some_and(|limit| progress.evaluations - progress.found_at >= limit) {
            Some(StopReason::Stagnation)
        } else if self.time.is_some_and(|limit| started.elapsed() >= limit) {
            Some(StopReason::Time)
        } else {
            called_off.then_some(StopReason::Callback)
        }
    }
}

impl std::fmt::Debug for Stop<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Stop");
        fields.field("time", &self.time).field("target", &self.target).field("stagnation", &self.stagnation);
        fields.finish_non_exhaustive()
    }
}
