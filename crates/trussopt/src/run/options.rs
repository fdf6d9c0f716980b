//! What a caller asks of a search, and what it is told meanwhile.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use ga_core::Error;
use truss_sizing::Model;

const MOST_RUNS: usize = 10_000;
const MOST_THREADS: usize = 4096;

/// Says whether to stop. Every thread calls it between evaluations, so it must be quick.
pub type Interrupt<'a> = Box<dyn Fn() -> bool + Send + Sync + 'a>;
/// Is told how a search goes. Any of the threads may call it, one at a time.
pub type Observer<'a> = Box<dyn FnMut(Event) + Send + 'a>;

/// How [`optimize`](crate::optimize) searches. The same options and model give the same result on any number of
/// threads, unless a time limit or an interrupt ends the search.
#[derive(Default)]
#[must_use]
pub struct Options<'a> {
    /// Any name that `docs/studies.md` lists. Default: `memetic`. Genetic solvers get a population of 100.
    pub solver: Option<String>,
    /// The seed of the first run. Default: 1. Each further run takes the next.
    pub seed: Option<u64>,
    /// The most evaluations in each run. Default: 100,000. A [second search](crate::optimize) may add a quarter.
    pub evaluations: Option<u64>,
    /// The number of independent runs, from 1 to 10,000, of which the best is kept. Default: 1.
    pub runs: Option<usize>,
    /// An earlier sized model, in any units, from which every run starts. If that design is allowed and feasible, no
    /// heavier one is the result.
    ///
    /// Groups are matched by name, and their sizes moved to the nearest allowed. A removable group that it lacks starts
    /// removed. The shape starts as near to its nodes as it can.
    pub start: Option<Model>,
    /// The threads among which the runs are shared, from 1 to 4096. Default: one for each processor.
    pub threads: Option<usize>,
    /// Stops the search after this long, with the best design so far. It is checked between evaluations.
    pub time_limit: Option<Duration>,
    /// The file in which the search is saved about once a second, and from which it resumes if that exists. The solver,
    /// the seed, the evaluations, the runs and the start then default to the file's, and must match it if given.
    pub checkpoint: Option<PathBuf>,
    /// Stops the search once it has returned true, with the best design so far.
    pub interrupt: Option<Interrupt<'a>>,
    /// Is told how the search goes.
    pub observer: Option<Observer<'a>>,
    /// Whether to find the [`size_curve`](crate::Search::size_curve) too. That takes a further search for each number
    /// of sizes, which no checkpoint saves.
    pub size_curve: bool,
}

/// What an [observer](Options::observer) is told.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The search resumes from its checkpoint.
    Resumed {
        /// Whether a run goes on from its best design, because another build saved it. If not, the search ends bit
        /// for bit as an unbroken one.
        from_best_design: bool,
    },
    /// The search has advanced. Each run says so about ten times a second.
    Progress {
        /// The evaluations of all runs together.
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

    /// Sets [`solver`](Self::solver).
    pub fn with_solver(self, name: &str) -> Self {
        Self { solver: Some(name.into()), ..self }
    }

    /// Sets [`seed`](Self::seed).
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Sets [`evaluations`](Self::evaluations).
    pub fn with_evaluations(self, evaluations: u64) -> Self {
        Self { evaluations: Some(evaluations), ..self }
    }

    /// Sets [`runs`](Self::runs).
    pub fn with_runs(self, runs: usize) -> Self {
        Self { runs: Some(runs), ..self }
    }

    /// Sets [`start`](Self::start).
    pub fn with_start(self, sized: &Model) -> Self {
        Self { start: Some(sized.clone()), ..self }
    }

    /// Sets [`threads`](Self::threads).
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets [`time_limit`](Self::time_limit).
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Sets [`checkpoint`](Self::checkpoint).
    pub fn with_checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(path.into()), ..self }
    }

    /// Sets [`interrupt`](Self::interrupt).
    pub fn with_interrupt(self, interrupt: impl Fn() -> bool + Send + Sync + 'a) -> Self {
        Self { interrupt: Some(Box::new(interrupt)), ..self }
    }

    /// Sets [`observer`](Self::observer).
    pub fn with_observer(self, observer: impl FnMut(Event) + Send + 'a) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }

    /// Sets [`size_curve`](Self::size_curve).
    pub fn with_size_curve(self, size_curve: bool) -> Self {
        Self { size_curve, ..self }
    }

    pub(crate) fn check_ranges(&self) -> Result<(), Error> {
        if let Some(runs) = self.runs {
            Error::require((1..=MOST_RUNS).contains(&runs), "the number of runs", runs as f64, "from 1 to 10,000")?;
        }
        if let Some(threads) = self.threads {
            let is_in_range = (1..=MOST_THREADS).contains(&threads);
            Error::require(is_in_range, "the number of threads", threads as f64, "from 1 to 4096")?;
        }
        Error::require(self.evaluations != Some(0), "the number of evaluations", 0.0, "at least 1")
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Options")
            .field("solver", &self.solver)
            .field("seed", &self.seed)
            .field("evaluations", &self.evaluations)
            .field("runs", &self.runs)
            .finish_non_exhaustive()
    }
}
