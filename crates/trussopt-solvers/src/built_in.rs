//! The one type that holds a solver of any family.

use ga_core::genetic::Genetic;
use ga_core::{Agreement, Algorithm, Batch, Context, Error, Sample, Sensitivities, Space, Step};
use memetic::Memetic;
use serde::{Deserialize, Serialize};
use truss_search::TrussSearch;

use crate::genetic_recipe::GeneticRecipe;
use crate::handler::AnyHandler;
use crate::memetic_recipe::MemeticRecipe;
use crate::names::UnknownSolver;
use crate::search_recipe::{AnySearch, SearchRecipe};

/// Any built-in solver, as one type that can be serialised in the middle of a run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BuiltIn(Any);

// Checkpoints store these variants by name or by position, so add new ones at the end.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Any {
    Memetic(Box<Memetic>),
    Genetic(Box<Genetic<AnyHandler>>),
    Search(Box<AnySearch>),
    TrussSearch(Box<TrussSearch>),
}

impl BuiltIn {
    /// Whether it always holds a population of evaluated points.
    pub fn has_population(&self) -> bool {
        !matches!(self.0, Any::Memetic(_) | Any::TrussSearch(_))
    }

    /// A fresh solver with this name, in upper or lower case. A genetic one has `population` members.
    ///
    /// # Errors
    /// If no family has a solver of that name.
    pub fn named(name: &str, population: usize) -> Result<Self, UnknownSolver> {
        if let Some(recipe) = MemeticRecipe::named(name) {
            return Ok(recipe.build());
        }
        if let Some(recipe) = GeneticRecipe::named(name) {
            return Ok(recipe.build(population));
        }
        if let Some(recipe) = SearchRecipe::named(name) {
            return Ok(recipe.build(population));
        }
        Err(UnknownSolver::new(name))
    }

    /// As [`Memetic::state_was_outdated`]. Another solver's state is never outdated.
    pub fn state_was_outdated(&self) -> bool {
        match &self.0 {
            Any::Memetic(solver) => solver.state_was_outdated(),
            Any::TrussSearch(solver) => solver.state_was_outdated(),
            Any::Genetic(_) | Any::Search(_) => false,
        }
    }

    /// The solver for this space. The name `memetic` stands for two, and which one is known only once there is a space:
    /// when a run starts, or when one from an earlier release goes on.
    #[inline]
    fn inner(&mut self, space: &Space) -> &mut dyn Algorithm {
        if let Any::Memetic(solver) = &self.0
            && TrussSearch::suits(space, solver.settings())
        {
            self.0 = Any::TrussSearch(Box::new(TrussSearch::in_place_of(solver)));
        }
        match &mut self.0 {
            Any::Memetic(solver) => &mut **solver,
            Any::TrussSearch(solver) => &mut **solver,
            Any::Genetic(solver) => &mut **solver,
            Any::Search(solver) => solver.inner(),
        }
    }
}

impl MemeticRecipe {
    /// A fresh solver.
    pub fn build(&self) -> BuiltIn {
        BuiltIn(Any::Memetic(Box::new(self.solver())))
    }
}

impl GeneticRecipe {
    /// A fresh solver. It has `population` members, unless the recipe has a population of its own.
    pub fn build(&self, population: usize) -> BuiltIn {
        BuiltIn(Any::Genetic(Box::new(self.solver(population))))
    }
}

impl SearchRecipe {
    /// A fresh solver. Unless the recipe has a population, the binary genetic algorithm has `population` members, and
    /// each other search its usual number.
    pub fn build(&self, population: usize) -> BuiltIn {
        BuiltIn(Any::Search(Box::new(self.solver(population))))
    }
}

impl Algorithm for BuiltIn {
    fn start(&mut self, context: &mut Context<'_>) -> Result<(), Error> {
        self.inner(context.space).start(context)
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        self.inner(context.space).propose(context, batch)
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        self.inner(context.space).observe(context, samples);
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        self.inner(context.space).observe_sensitivities(context, sensitivities);
    }

    fn observe_given(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        self.inner(context.space).observe_given(context, samples);
    }

    fn agreement(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        match &self.0 {
            Any::Memetic(solver) => solver.agreement(space, best),
            Any::TrussSearch(solver) => solver.agreement(space, best),
            Any::Genetic(_) | Any::Search(_) => None,
        }
    }
}
