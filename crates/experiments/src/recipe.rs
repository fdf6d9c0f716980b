//! The settings of a built-in solver of any family.

use serde::{Deserialize, Serialize};
use trussopt_solvers::{BuiltIn, GeneticRecipe, MemeticRecipe, SearchRecipe};

use crate::error::Error;

/// The settings of a built-in solver, as a name or a study file gives them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Recipe {
    /// The memetic solver.
    Memetic(MemeticRecipe),
    /// A genetic algorithm.
    Genetic(GeneticRecipe),
    /// Annealing, a swarm or another of the surveyed searches.
    Search(SearchRecipe),
}

impl Recipe {
    /// The solver with this name.
    ///
    /// Besides [`names`](Self::names), `apm-ninser5` sets a handler's `ninser`, `blx+muhlenbein` is `apm`
    /// with that crossover and mutation, and `blx+muhlenbein:al` or `pso:al` has another handler.
    ///
    /// # Errors
    /// [`Error::UnknownSolver`], which lists the right names.
    pub fn named(name: &str) -> Result<Self, Error> {
        if let Some(recipe) = MemeticRecipe::named(name) {
            return Ok(Self::Memetic(recipe));
        }
        if let Some(recipe) = GeneticRecipe::named(name) {
            return Ok(Self::Genetic(recipe));
        }
        if let Some(recipe) = SearchRecipe::named(name) {
            return Ok(Self::Search(recipe));
        }
        Err(Error::UnknownSolver(name.into()))
    }

    /// The forms of the memetic solver, every handler in both loops, and the other searches.
    pub fn names() -> Vec<String> {
        trussopt_solvers::names()
    }

    /// A fresh solver. A genetic one whose recipe has no population takes `population`.
    pub fn build(&self, population: usize) -> BuiltIn {
        match self {
            Self::Memetic(recipe) => recipe.build(),
            Self::Genetic(recipe) => recipe.build(population),
            Self::Search(recipe) => recipe.build(population),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Fails when a family is added to `BuiltIn` and not to `Recipe`.
    #[test]
    fn a_name_gives_the_same_solver_with_or_without_a_recipe() {
        let other_forms =
            ["apm-ninser5", "blx+muhlenbein", "blx+muhlenbein:al", "Memetic", "AL", "PSO:al"].map(String::from);
        for name in Recipe::names().into_iter().chain(other_forms) {
            let from_recipe = Recipe::named(&name).unwrap().build(20);
            let direct = BuiltIn::named(&name, 20).unwrap();
            assert_eq!(format!("{from_recipe:?}"), format!("{direct:?}"), "{name}");
        }
    }

    #[test]
    fn an_unknown_name_is_quoted_as_it_was_given() {
        let message = Recipe::named("Simplex").unwrap_err().to_string();
        assert!(message.starts_with("there is no solver \"Simplex\"; the solvers are \n  memetic, "), "{message}");
        assert_eq!(message, BuiltIn::named("Simplex", 20).unwrap_err().to_string());
    }
}
