//! A problem in a study.

use std::fmt;
use std::sync::Arc;

use ga_core::Problem;

use crate::manifest::ProblemEntry;

/// The number of runs in the protocol of CEC 2006.
const DEFAULT_RUNS: u32 = 25;

type MakeProblem = dyn Fn() -> Result<Box<dyn Problem>, String> + Send + Sync;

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
        let make_boxed = move || match make() {
            Ok(problem) => Ok(Box::new(problem) as Box<dyn Problem>),
            Err(error) => Err(error.to_string()),
        };
        Self { entry: ProblemEntry::new(name.into(), evaluations), runs: DEFAULT_RUNS, make: Arc::new(make_boxed) }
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
        self.entry.best_known = Some(best_known);
        self.entry.target = Some(target);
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
