//! Advances the runs in slices of time, between which the search can be saved.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ga_core::Stop;
use rayon::prelude::*;
use truss_sizing::{Model, SizingProblem, offer_thread};

use super::meter::Meter;
use super::options::Interrupt;
use super::search::StopReason;
use super::state::{Run, Settings, problem};
use crate::error::Error;

/// How long a run goes before the next has its turn, and so the least time between checkpoints.
const SLICE: Duration = Duration::from_secs(1);
const PROGRESS_EVERY: Duration = Duration::from_millis(100);

/// The rules that end a search before its runs have ended.
pub(crate) struct Halt<'a> {
    started: Instant,
    time_limit: Option<Duration>,
    interrupt: Option<Interrupt<'a>>,
    /// Remembers an interrupt, which need return true only once.
    was_interrupted: AtomicBool,
}

impl<'a> Halt<'a> {
    /// Starts the clock.
    pub fn new(time_limit: Option<Duration>, interrupt: Option<Interrupt<'a>>) -> Self {
        Self { started: Instant::now(), time_limit, interrupt, was_interrupted: AtomicBool::new(false) }
    }

    pub fn reason(&self) -> Option<StopReason> {
        if self.interrupt.as_ref().is_some_and(|interrupt| interrupt()) {
            self.was_interrupted.store(true, Ordering::Relaxed);
        }
        if self.was_interrupted.load(Ordering::Relaxed) {
            return Some(StopReason::Interrupted);
        }
        self.time_limit.is_some_and(|limit| self.started.elapsed() >= limit).then_some(StopReason::Time)
    }
}

/// The threads that the runs share with the analyses of a large model.
pub(crate) fn thread_pool(threads: Option<usize>) -> Result<rayon::ThreadPool, Error> {
    // To the pool, 0 means one thread for each processor.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).start_handler(|_| offer_thread());
    pool.build().map_err(|error| Error::Threads(io::Error::other(error)))
}

pub(crate) struct Schedule<'a, 'm> {
    pub model: &'m Model,
    pub settings: &'m Settings,
    pub halt: &'m Halt<'m>,
    pub meter: Meter<'a>,
}

impl Schedule<'_, '_> {
    /// Gives each open run a slice, then calls `save`, and so on until the search ends.
    pub fn run(&self, runs: &mut [Run], mut save: impl FnMut(&[Run])) -> Result<StopReason, Error> {
        let mut endings: Vec<Option<StopReason>> = vec![None; runs.len()];
        let mut problems: Vec<Option<SizingProblem>> = runs.iter().map(|_| None).collect();
        loop {
            self.round(runs, &mut endings, &mut problems)?;
            save(runs);
            if endings.iter().all(Option::is_some) {
                let any_spent_its_budget = endings.contains(&Some(StopReason::Budget));
                return Ok(if any_spent_its_budget { StopReason::Budget } else { StopReason::Converged });
            }
            if let Some(reason) = self.halt.reason() {
                return Ok(reason);
            }
        }
    }

    /// Gives each open run one slice. With no more runs than threads, each keeps its problem, and so its factorisation,
    /// for the next round. With more, that would cost memory.
    fn round(
        &self,
        runs: &mut [Run],
        endings: &mut [Option<StopReason>],
        problems: &mut [Option<SizingProblem>],
    ) -> Result<(), Error> {
        let keeps_problems = runs.len() <= rayon::current_num_threads();
        runs.par_iter_mut().zip(endings).zip(problems).enumerate().try_for_each(|(index, ((run, ending), kept))| {
            // The first run always evaluates something, so that there is a design to show.
            let must_start = index == 0 && run.evaluations() == 0;
            if ending.is_none() && (must_start || self.halt.reason().is_none()) {
                let mut problem = kept.take().map_or_else(|| problem(self.model, run.first_search), Ok)?;
                *ending = self.slice(run, &mut problem)?;
                *kept = (keeps_problems && ending.is_none()).then_some(problem);
                if ending.is_some() && run.search_again(self.model, self.settings, index)? {
                    *ending = None;
                    self.meter.forget_lightest();
                }
            }
            Ok(())
        })
    }

    /// Advances one run for a while. Returns why it ended, if it has.
    fn slice(&self, run: &mut Run, problem: &mut SizingProblem) -> Result<Option<StopReason>, Error> {
        let mut reported = run.optimizer.progress();
        let mut reported_at = Instant::now();
        let stop = Stop::new().after(SLICE).when(|_| self.halt.reason().is_some()).observe(|progress| {
            if reported_at.elapsed() >= PROGRESS_EVERY {
                self.meter.advance(&reported, progress);
                reported = *progress;
                reported_at = Instant::now();
            }
        });
        let outcome = run.optimizer.run_until(problem, stop)?;
        self.meter.advance(&reported, &run.optimizer.progress());
        Ok(match outcome.stop_reason {
            ga_core::StopReason::Budget => Some(StopReason::Budget),
            // Whether the result is confirmed is for the best run to say.
            ga_core::StopReason::Converged | ga_core::StopReason::Unconfirmed => Some(StopReason::Converged),
            _ => None,
        })
    }
}
