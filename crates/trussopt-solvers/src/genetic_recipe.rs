//! The genetic algorithm's settings and names.

use ga_core::genetic::{Crossover, Genetic, Mutation, Repair, Selection, Variation};
use serde::{Deserialize, Serialize};

use crate::handler::AnyHandler;
use crate::handler_recipe::{HANDLERS, HandlerRecipe};
use crate::name_table::look_up;

pub(crate) const GENERATIONAL_SUFFIX: &str = "-generational";

// The same for every `CROSSOVER+MUTATION`, so that such solvers differ only in their operators.
const CROSSOVER_WEIGHT: f64 = 0.8;
const MUTATION_WEIGHT: f64 = 0.2;

/// The settings of [`ga_core::genetic::Genetic`]. What is left out keeps its default there.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GeneticRecipe {
    /// Whether the loop is generational and not steady-state.
    pub generational: bool,
    /// The constraint handler.
    pub handler: HandlerRecipe,
    /// Operators and their weights.
    pub operators: Option<Vec<(Variation, f64)>>,
    /// How parents are picked.
    pub selection: Selection,
    /// The population, in place of the problem's own.
    pub population: Option<usize>,
    /// Insertions between updates, in multiples of the population.
    pub ninser: Option<usize>,
    /// Members that outlive each generation.
    pub elites: Option<usize>,
    /// The rule for genes out of bounds.
    pub repair: Repair,
}

impl GeneticRecipe {
    /// The genetic algorithm with this name, in upper or lower case, if there is one.
    ///
    /// | Form | Example | Meaning |
    /// | --- | --- | --- |
    /// | `HANDLER` | `al` | That handler in the steady-state loop |
    /// | `HANDLER-generational` | `deb-generational` | That handler in the generational loop |
    /// | `HANDLER-ninserN` | `apm-ninser5` | The steady-state loop, with [`ninser`](Self::ninser) set to `N` |
    /// | `CROSSOVER+MUTATION` | `blx+muhlenbein` | `apm` with only those two operators |
    /// | `CROSSOVER+MUTATION:HANDLER` | `blx+muhlenbein:al` | The same with that handler |
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let mut recipe = Self::default();
        if let Some((crossover, rest)) = name.split_once('+') {
            let (mutation, handler) = HandlerRecipe::split_off(rest)?;
            recipe.handler = handler;
            let crossover = Variation::Crossover(look_up(Crossover::NAMED, crossover)?);
            let mutation = Variation::Mutation(look_up(Mutation::NAMED, mutation)?);
            recipe.operators = Some(vec![(crossover, CROSSOVER_WEIGHT), (mutation, MUTATION_WEIGHT)]);
        } else if let Some((handler, ninser)) = name.split_once("-ninser") {
            recipe.handler = look_up(HANDLERS, handler)?;
            recipe.ninser = Some(ninser.parse().ok()?);
        } else if let Some(handler) = name.strip_suffix(GENERATIONAL_SUFFIX) {
            recipe.handler = look_up(HANDLERS, handler)?;
            recipe.generational = true;
        } else {
            recipe.handler = look_up(HANDLERS, &name)?;
        }
        Some(recipe)
    }

    pub(crate) fn solver(&self, default_population: usize) -> Genetic<AnyHandler> {
        let handler = self.handler.build(self.generational);
        let mut genetic =
            if self.generational { Genetic::generational(handler) } else { Genetic::steady_state(handler) };
        if let Some(operators) = self.operators.clone() {
            genetic = genetic.with_operators(operators);
        }
        let settings = &mut genetic.settings;
        settings.size = self.population.unwrap_or(default_population);
        settings.ninser = self.ninser.unwrap_or(settings.ninser);
        settings.elites = self.elites.unwrap_or(settings.elites);
        settings.repair = self.repair;
        genetic.with_selector(self.selection)
    }
}
