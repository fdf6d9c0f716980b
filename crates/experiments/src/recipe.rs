use ga_core::genetic::{Crossover, Mutation, Repair, Selection, Variation};
use serde::{Deserialize, Serialize};

use crate::Error;

/// The settings of a built-in solver, as a name or a study file gives them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Recipe {
    /// The memetic solver.
    Memetic(MemeticRecipe),
    /// A genetic algorithm.
    Genetic(GeneticRecipe),
}

/// The settings of [`memetic::Memetic`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MemeticRecipe {
    /// Whether it uses sensitivities.
    pub structure: bool,
    /// Whether it runs local searches.
    pub local_search: bool,
    /// Whether it runs differential evolution.
    pub global_search: bool,
    /// Whether it spends the whole budget.
    pub whole_budget: bool,
}

impl Default for MemeticRecipe {
    fn default() -> Self {
        Self { structure: true, local_search: true, global_search: true, whole_budget: false }
    }
}

/// The settings of [`ga_core::genetic::Genetic`]. What is left out keeps its default there.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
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

/// A handler of the `constraints` crate. `None` keeps a parameter's default.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each field is the handler's parameter of that name")]
pub enum HandlerRecipe {
    /// [`constraints::Apm`], by default in the form that goes with the loop.
    #[non_exhaustive]
    Apm { generational: Option<bool>, monotonic: Option<bool>, own_objective: Option<bool> },
    /// [`constraints::Lagrangian`].
    #[non_exhaustive]
    Lagrangian { modified: Option<bool>, least_objective: Option<bool> },
    /// [`constraints::ClassicLagrangian`].
    #[non_exhaustive]
    Classic { growth: Option<f64> },
    /// [`constraints::DeathPenalty`].
    Death,
    /// [`constraints::StaticPenalty`].
    #[non_exhaustive]
    Static { coefficient: Option<f64> },
    /// [`constraints::DynamicPenalty`].
    #[non_exhaustive]
    Dynamic { rate: Option<f64> },
    /// [`constraints::AnnealingPenalty`]; `schedule` is its temperature and cooling.
    #[non_exhaustive]
    Annealing { schedule: Option<(f64, f64)> },
    /// [`constraints::BeanPenalty`]; `schedule` is its relief, growth and window.
    #[non_exhaustive]
    Bean { schedule: Option<(f64, f64, u64)> },
    /// [`constraints::FeasibilityRules`].
    Deb,
    /// [`constraints::StochasticRanking`].
    #[non_exhaustive]
    StochasticRanking { probability: Option<f64> },
}

const APM: HandlerRecipe = HandlerRecipe::Apm { generational: None, monotonic: None, own_objective: None };

impl Default for HandlerRecipe {
    fn default() -> Self {
        APM
    }
}

const HANDLERS: [(&str, HandlerRecipe); 11] = [
    ("apm", APM),
    ("al", HandlerRecipe::Lagrangian { modified: None, least_objective: None }),
    ("al-modified", HandlerRecipe::Lagrangian { modified: Some(true), least_objective: None }),
    ("al-classic", HandlerRecipe::Classic { growth: None }),
    ("death", HandlerRecipe::Death),
    ("static", HandlerRecipe::Static { coefficient: None }),
    ("dynamic", HandlerRecipe::Dynamic { rate: None }),
    ("annealing", HandlerRecipe::Annealing { schedule: None }),
    ("bean", HandlerRecipe::Bean { schedule: None }),
    ("deb", HandlerRecipe::Deb),
    ("stochastic-ranking", HandlerRecipe::StochasticRanking { probability: None }),
];

/// Each name, and whether it has structure, local search, global search and the whole budget.
const MEMETIC: [(&str, [bool; 4]); 5] = [
    ("memetic", [true, true, true, false]),
    ("memetic-blackbox", [false, true, true, false]),
    ("memetic-local", [true, true, false, false]),
    ("memetic-global", [true, false, true, false]),
    ("memetic-whole-budget", [true, true, true, true]),
];

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|(_, value)| *value)
}

fn listed<T>(table: &[(&str, T)]) -> String {
    table.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
}

impl Recipe {
    /// The solver with this name.
    ///
    /// Besides [`names`](Self::names), `apm-ninser5` sets a handler's `ninser`, and `blx+muhlenbein` is `apm`
    /// with that crossover and mutation.
    ///
    /// # Errors
    /// [`Error::UnknownSolver`], which lists the right names.
    pub fn named(name: &str) -> Result<Self, Error> {
        let lower = name.to_lowercase();
        if let Some([structure, local_search, global_search, whole_budget]) = find(&MEMETIC, &lower) {
            return Ok(Self::Memetic(MemeticRecipe { structure, local_search, global_search, whole_budget }));
        }
        Self::genetic(&lower).map(Self::Genetic).ok_or_else(|| Error::UnknownSolver(name.into()))
    }

    fn genetic(name: &str) -> Option<GeneticRecipe> {
        let mut recipe = GeneticRecipe::default();
        if let Some((crossover, mutation)) = name.split_once('+') {
            let (crossover, mutation) = (find(Crossover::NAMED, crossover)?, find(Mutation::NAMED, mutation)?);
            recipe.operators = Some(vec![(Variation::Crossover(crossover), 0.8), (Variation::Mutation(mutation), 0.2)]);
        } else if let Some((handler, ninser)) = name.split_once("-ninser") {
            (recipe.handler, recipe.ninser) = (find(&HANDLERS, handler)?, Some(ninser.parse().ok()?));
        } else {
            let handler = name.strip_suffix("-generational");
            (recipe.handler, recipe.generational) = (find(&HANDLERS, handler.unwrap_or(name))?, handler.is_some());
        }
        Some(recipe)
    }

    /// The forms of the memetic solver, and every handler in both loops.
    pub fn names() -> Vec<String> {
        let handlers =
            ["", "-generational"].into_iter().flat_map(|suffix| HANDLERS.map(|(name, _)| format!("{name}{suffix}")));
        MEMETIC.into_iter().map(|(name, _)| name.into()).chain(handlers).collect()
    }

    /// Every form of name, in a few lines for a person.
    pub fn describe_names() -> String {
        format!(
            "\n  {}\n  HANDLER, HANDLER-generational and HANDLER-ninserN, where HANDLER is one of\n    {}\n  \
             CROSSOVER+MUTATION, which is apm with one of\n    {}\n  and one of\n    {}",
            listed(&MEMETIC),
            listed(&HANDLERS),
            listed(Crossover::NAMED),
            listed(Mutation::NAMED)
        )
    }
}
