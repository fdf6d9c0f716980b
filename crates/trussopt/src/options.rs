use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use ga_core::Error;
use truss_sizing::Model;

const MOST_RUNS: usize = 10_000;
const MOST_THREADS: usize = 4096;

pub(crate) type Interrupt<'a> = Box<dyn Fn() -> bool + Send + Sync + 'a>;
pub(crate) type Observer<'a> = Box<dyn FnMut(Event) + Send + 'a>;

/// How [`optimize`](crate::optimize) searches. The same options and model give the same result on any number of
/// threads, unless a time limit or an interrupt ends the search.
#[derive(Default)]
#[must_use]
pub struct Options<'a> {
    pub(crate) search: SearchOptions,
    pub(crate) start: Option<Model>,
    pub(crate) threads: Option<usize>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) checkpoint: Option<PathBuf>,
    pub(crate) interrupt: Option<Interrupt<'a>>,
    pub(crate) observer: Option<Observer<'a>>,
    pub(crate) has_size_curve: bool,
}

/// The options that decide the result. Those not given are the checkpoint's or, without one, the defaults.
#[derive(Clone, Debug, Default)]
pub(crate) struct SearchOptions {
    /// In lower case.
    pub solver: Option<String>,
    pub seed: Option<u64>,
    pub evaluations: Option<u64>,
    pub runs: Option<usize>,
    /// The start as a point, once the model is known.
    pub start: Option<Vec<f64>>,
}

/// What an [observer](Options::with_observer) is told.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The search resumes from its checkpoint.
    #[non_exhaustive]
    Resumed {
        /// Whether a run goes on from its best design, because another release saved it. If not, the search ends bit
        /// for bit as an unbroken one.
        from_best_design: bool,
    },
    /// The search has advanced. Each run says so about ten times a second.
    #[non_exhaustive]
    Progress {
        /// Of all runs together.
        evaluations: u64,
        /// The mass of the lightest feasible design, once there is one.
        lightest: Option<f64>,
    },
    /// The checkpoint could not be saved, as when a disk is full. The search goes on, and tries again. This is told once
    /// until a save succeeds.
    NotSaved,
}

impl<'a> Options<'a> {
    /// One run of `memetic` with seed 1, of at most 100,000 evaluations.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the solver, by any name that `docs/studies.md` lists. Genetic ones get a population of 100.
    pub fn with_solver(mut self, name: &str) -> Self {
        self.search.solver = Some(name.to_lowercase());
        self
    }

    /// Sets the seed of the first run. Each further run takes the next.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.search.seed = Some(seed);
        self
    }

    /// Sets the most evaluations in each run. A [second search](crate::optimize) may add a quarter.
    pub fn with_evaluations(mut self, evaluations: u64) -> Self {
        self.search.evaluations = Some(evaluations);
        self
    }

    /// Sets the number of independent runs, from 1 to 10,000. The best is kept.
    pub fn with_runs(mut self, runs: usize) -> Self {
        self.search.runs = Some(runs);
        self
    }

    /// Has every run start from an earlier sized model, whose units may be others. If that design is allowed and
    /// feasible, no heavier one is the result.
    ///
    /// Groups are matched by name, and their sizes moved to the nearest allowed. A removable group that `sized` lacks
    /// starts removed. The shape starts as near to its nodes as it can.
    pub fn with_start(mut self, sized: &Model) -> Self {
        self.start = Some(sized.clone());
        self
    }

    /// Sets the threads among which the runs are shared, from 1 to 4096. Default: one for each processor.
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Stops the search after this long, with the best design so far. It is checked between evaluations.
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Saves the search in this file about once a second, and resumes from it if it exists. The solver, the seed, the
    /// evaluations, the runs and the start then default to the file's, and must match it if given.
    pub fn with_checkpoint(mut self, path: impl Into<PathBuf>) -> Self {
        self.checkpoint = Some(path.into());
        self
    }

    /// Stops the search once `interrupt` has returned true, with the best design so far. Every thread calls it between
    /// evaluations, so it must be quick.
    pub fn with_interrupt(mut self, interrupt: impl Fn() -> bool + Send + Sync + 'a) -> Self {
        self.interrupt = Some(Box::new(interrupt));
        self
    }

    /// Tells `observer` how the search goes. Any of the threads may call it, one at a time.
    pub fn with_observer(mut self, observer: impl FnMut(Event) + Send + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Sets whether to find the [`size_curve`](crate::Search::size_curve) too. That takes a further search for each
    /// number of sizes, which no checkpoint saves.
    pub fn with_size_curve(mut self, is_wanted: bool) -> Self {
        self.has_size_curve = is_wanted;
        self
    }

    pub(crate) fn check_ranges(&self) -> Result<(), Error> {
        if let Some(runs) = self.search.runs {
            Error::require((1..=MOST_RUNS).contains(&runs), "the number of runs", runs as f64, "from 1 to 10,000")?;
        }
        if let Some(threads) = self.threads {
            let is_in_range = (1..=MOST_THREADS).contains(&threads);
            Error::require(is_in_range, "the number of threads", threads as f64, "from 1 to 4096")?;
        }
        Error::require(self.search.evaluations != Some(0), "the number of evaluations", 0.0, "at least 1")
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Options")
            .field("search", &self.search)
            .field("start", &self.start.as_ref().map(Model::name))
            .field("threads", &self.threads)
            .field("time_limit", &self.time_limit)
            .field("checkpoint", &self.checkpoint)
            .finish_non_exhaustive()
    }
}
