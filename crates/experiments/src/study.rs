use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use ga_core::{Algorithm, Problem};

use crate::manifest::{ProblemEntry, SolverEntry};
use crate::{Error, Recipe};

type MakeProblem = dyn Fn() -> Result<Box<dyn Problem>, String> + Send + Sync;
type MakeAlgorithm = dyn Fn(usize) -> Box<dyn Algorithm> + Send + Sync;

/// A problem in a study, with its protocol. Only the runner sees its name and its best known value.
#[derive(Clone)]
#[must_use]
pub struct Task {
    pub(crate) entry: ProblemEntry,
    pub(crate) runs: u32,
    pub(crate) make: Arc<MakeProblem>,
}

impl Task {
    /// `make` gives each thread its own instance. The defaults are 25 runs, a population of 100 and no target.
    pub fn new<P: Problem + 'static>(
        name: impl Into<String>,
        evaluations: u64,
        make: impl Fn() -> P + Send + Sync + 'static,
    ) -> Self {
        Self::fallible(name, evaluations, move || Ok::<_, String>(make()))
    }

    /// Like [`new`](Self::new), for a problem that can fail to be made.
    pub fn fallible<P: Problem + 'static, E: fmt::Display>(
        name: impl Into<String>,
        evaluations: u64,
        make: impl Fn() -> Result<P, E> + Send + Sync + 'static,
    ) -> Self {
        let entry = ProblemEntry::new(name.into(), evaluations);
        let make =
            move || make().map(|problem| Box::new(problem) as Box<dyn Problem>).map_err(|error| error.to_string());
        Self { entry, runs: 25, make: Arc::new(make) }
    }

    /// Sets the number of runs of each solver.
    pub fn with_runs(mut self, runs: u32) -> Self {
        self.runs = runs;
        self
    }

    /// Sets the population that solvers are offered.
    pub fn with_population(mut self, population: usize) -> Self {
        self.entry.population = population;
        self
    }

    /// Sets the best known objective, and the objective above it that counts as success.
    pub fn with_best_known(mut self, best_known: f64, target: f64) -> Self {
        (self.entry.best_known, self.entry.target) = (Some(best_known), Some(target));
        self
    }

    /// Also reports each run as it stood after these numbers of evaluations.
    pub fn with_readings(mut self, readings: impl IntoIterator<Item = u64>) -> Self {
        self.entry.readings = readings.into_iter().filter(|&reading| reading < self.entry.evaluations).collect();
        self
    }
}

impl fmt::Debug for Task {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entry.fmt(formatter)
    }
}

/// A named solver in a study.
#[derive(Clone)]
pub struct Solver {
    pub(crate) entry: SolverEntry,
    pub(crate) make: Arc<MakeAlgorithm>,
    /// Whether its runs gain by sharing batches. Those that reuse their last analysis do not.
    pub(crate) shares_batches: bool,
}

impl Solver {
    /// A solver of your own. `make` is given the task's population, and makes the algorithm for one run.
    pub fn new<A: Algorithm + 'static>(
        name: impl Into<String>,
        make: impl Fn(usize) -> A + Send + Sync + 'static,
    ) -> Self {
        let entry = SolverEntry { name: name.into(), settings: "defined in code".into() };
        Self { entry, make: Arc::new(move |population| Box::new(make(population))), shares_batches: true }
    }

    /// A built-in solver.
    ///
    /// # Errors
    /// As for [`Recipe::named`].
    pub fn named(name: &str) -> Result<Self, Error> {
        Ok(Self::from_recipe(name.to_lowercase(), Recipe::named(name)?))
    }

    /// A built-in solver with settings of your own.
    pub fn from_recipe(name: impl Into<String>, recipe: Recipe) -> Self {
        let (settings, shares_batches) =
            (serde_json::to_string(&recipe).unwrap_or_default(), matches!(recipe, Recipe::Genetic(_)));
        Self { shares_batches, ..Self::new(name, move |population| recipe.build(population)).with_settings(settings) }
    }

    /// Describes settings that can change without a new build. Runs stored with other settings are refused.
    #[must_use]
    pub fn with_settings(mut self, settings: impl Into<String>) -> Self {
        self.entry.settings = settings.into();
        self
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entry.fmt(formatter)
    }
}

/// One of several parts of a study, written `K/N` and counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    pub(crate) fn holds(self, position: usize) -> bool {
        position % self.count + 1 == self.number
    }
}

impl std::str::FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text
            .split_once('/')
            .and_then(|(number, count)| Some(Self { number: number.parse().ok()?, count: count.parse().ok()? }));
        let shard = parts.filter(|shard| (1..=shard.count).contains(&shard.number));
        shard.ok_or_else(|| Error::Invalid(format!("the shard {text:?} must be K/N, with K from 1 to N")))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}

/// Seeded runs of every solver on every task.
///
/// A run's seed depends only on the base seed, the two names and the run's number, so no result depends on the
/// threads, the shards or what else is in the study.
#[derive(Clone, Debug)]
#[must_use]
pub struct Study {
    pub(crate) name: String,
    pub(crate) tasks: Vec<Task>,
    pub(crate) solvers: Vec<Solver>,
    pub(crate) seed: u64,
    pub(crate) stop_at_target: bool,
    pub(crate) threads: usize,
    pub(crate) shard: Option<Shard>,
    pub(crate) build: Option<String>,
    pub(crate) interrupt: Arc<AtomicBool>,
}

impl Study {
    /// A study with base seed 1, on all processors.
    pub fn new(
        name: impl Into<String>,
        tasks: impl IntoIterator<Item = Task>,
        solvers: impl IntoIterator<Item = Solver>,
    ) -> Self {
        Self {
            name: name.into(),
            tasks: tasks.into_iter().collect(),
            solvers: solvers.into_iter().collect(),
            seed: 1,
            stop_at_target: false,
            threads: 0,
            shard: None,
            build: None,
            interrupt: Arc::default(),
        }
    }

    /// Sets the base seed.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets whether a run ends as soon as it reaches its task's target.
    pub fn with_stop_at_target(mut self, stop: bool) -> Self {
        self.stop_at_target = stop;
        self
    }

    /// Sets the number of threads; 0 means one for each processor.
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Does only one part of the runs. [`Merge`](crate::Merge) joins the parts.
    pub fn with_shard(mut self, shard: Shard) -> Self {
        self.shard = Some(shard);
        self
    }

    /// Names the code that makes the results. By default it is a hash of the running program.
    pub fn with_build(mut self, build: impl Into<String>) -> Self {
        self.build = Some(build.into());
        self
    }

    /// Gives up the runs under way once `flag` is set. Those that have finished are kept.
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = flag;
        self
    }
}
