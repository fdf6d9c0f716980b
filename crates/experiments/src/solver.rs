//! A solver in a study.

use std::fmt;
use std::sync::Arc;

use ga_core::Algorithm;

use crate::error::Error;
use crate::manifest::SolverEntry;
use crate::recipe::Recipe;

type MakeAlgorithm = dyn Fn(usize) -> Box<dyn Algorithm> + Send + Sync;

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
        Self {
            entry: SolverEntry { name: name.into(), settings: serde_json::to_string(&recipe).unwrap_or_default() },
            shares_batches: !matches!(recipe, Recipe::Memetic(_)),
            make: Arc::new(move |population| Box::new(recipe.build(population))),
        }
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entry.fmt(formatter)
    }
}
