//! The settings and names of the searches in `metaheuristics`.

use ga_core::Algorithm;
use metaheuristics::{AntColony, Bees, BinaryGenetic, ClonalSelection, ParticleSwarm, Recruitment, SimulatedAnnealing};
use serde::{Deserialize, Serialize};

use crate::handler::AnyHandler;
use crate::handler_recipe::HandlerRecipe;
use crate::name_table::look_up;

/// A search of the `metaheuristics` crate under a constraint handler.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SearchRecipe {
    /// The search.
    pub method: SearchMethod,
    /// The constraint handler, by default `apm` in its generational form.
    #[serde(default)]
    pub handler: HandlerRecipe,
    /// The population, in place of the search's usual one. Annealing has none.
    pub population: Option<usize>,
}

/// A search and its settings. `None` keeps a setting's default.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "each field is the search's setting of that name")]
pub enum SearchMethod {
    /// [`metaheuristics::SimulatedAnnealing`].
    Annealing { cooling: Option<f64> },
    /// [`metaheuristics::ParticleSwarm`]; `weights` are its inertia and attraction.
    Swarm { weights: Option<(f64, f64)>, neighbours: Option<usize> },
    /// [`metaheuristics::AntColony`].
    Ants { ants: Option<usize>, evaporation: Option<f64> },
    /// [`metaheuristics::Bees`]; each pair is a number of sites and the foragers of each.
    Bees { elite_sites: Option<(usize, usize)>, other_sites: Option<(usize, usize)> },
    /// [`metaheuristics::ClonalSelection`].
    Clonal { selected: Option<usize>, decay: Option<f64> },
    /// [`metaheuristics::BinaryGenetic`].
    Binary { bits: Option<u32>, gray_code: Option<bool>, crossover_rate: Option<f64>, mutation_rate: Option<f64> },
}

const fn binary(gray_code: Option<bool>) -> SearchMethod {
    SearchMethod::Binary { bits: None, gray_code, crossover_rate: None, mutation_rate: None }
}

pub(crate) const SEARCHES: &[(&str, SearchMethod)] = &[
    ("sa", SearchMethod::Annealing { cooling: None }),
    ("pso", SearchMethod::Swarm { weights: None, neighbours: None }),
    ("aco", SearchMethod::Ants { ants: None, evaporation: None }),
    ("bees", SearchMethod::Bees { elite_sites: None, other_sites: None }),
    ("clonal", SearchMethod::Clonal { selected: None, decay: None }),
    ("binary", binary(None)),
    ("binary-plain", binary(Some(false))),
];

// Checkpoints store these variants by name or by position, so add new ones at the end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum AnySearch {
    Annealing(SimulatedAnnealing<AnyHandler>),
    Swarm(ParticleSwarm<AnyHandler>),
    Ants(AntColony<AnyHandler>),
    Bees(Bees<AnyHandler>),
    Clonal(ClonalSelection<AnyHandler>),
    Binary(BinaryGenetic<AnyHandler>),
}

impl AnySearch {
    pub fn inner(&mut self) -> &mut dyn Algorithm {
        match self {
            Self::Annealing(search) => search,
            Self::Swarm(search) => search,
            Self::Ants(search) => search,
            Self::Bees(search) => search,
            Self::Clonal(search) => search,
            Self::Binary(search) => search,
        }
    }
}

impl SearchRecipe {
    /// The search with this name, in upper or lower case, if there is one: `SEARCH` or `SEARCH:HANDLER`, as in `pso:al`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let (search, handler) = HandlerRecipe::split_off(&name)?;
        Some(Self { method: look_up(SEARCHES, search)?, handler, population: None })
    }

    pub(crate) fn solver(&self, genetic_population: usize) -> AnySearch {
        let handler = self.handler.build(true);
        match self.method {
            SearchMethod::Annealing { cooling } => {
                let mut annealing = SimulatedAnnealing::new(handler);
                annealing.cooling = cooling.unwrap_or(annealing.cooling);
                AnySearch::Annealing(annealing)
            }
            SearchMethod::Swarm { weights, neighbours } => {
                let mut swarm = self.sized(ParticleSwarm::new(handler), ParticleSwarm::with_population);
                (swarm.inertia, swarm.attraction) = weights.unwrap_or((swarm.inertia, swarm.attraction));
                swarm.neighbours = neighbours.unwrap_or(swarm.neighbours);
                AnySearch::Swarm(swarm)
            }
            SearchMethod::Ants { ants, evaporation } => {
                let mut colony = self.sized(AntColony::new(handler), AntColony::with_population);
                colony.ants = ants.unwrap_or(colony.ants);
                colony.evaporation = evaporation.unwrap_or(colony.evaporation);
                AnySearch::Ants(colony)
            }
            SearchMethod::Bees { elite_sites, other_sites } => {
                let mut hive = self.sized(Bees::new(handler), Bees::with_population);
                let recruitment = |(sites, foragers)| Recruitment { sites, foragers };
                hive.elite = elite_sites.map_or(hive.elite, recruitment);
                hive.other_selected = other_sites.map_or(hive.other_selected, recruitment);
                AnySearch::Bees(hive)
            }
            SearchMethod::Clonal { selected, decay } => {
                let mut system = self.sized(ClonalSelection::new(handler), ClonalSelection::with_population);
                system.selected = selected.unwrap_or(system.selected);
                system.decay = decay.unwrap_or(system.decay);
                AnySearch::Clonal(system)
            }
            SearchMethod::Binary { bits, gray_code, crossover_rate, mutation_rate } => {
                let size = self.population.unwrap_or(genetic_population);
                let mut genetic = BinaryGenetic::new(handler).with_population(size);
                genetic.coding.bits = bits.unwrap_or(genetic.coding.bits);
                genetic.coding.gray = gray_code.unwrap_or(genetic.coding.gray);
                genetic.crossover_rate = crossover_rate.unwrap_or(genetic.crossover_rate);
                genetic.mutation_rate = mutation_rate.unwrap_or(genetic.mutation_rate);
                AnySearch::Binary(genetic)
            }
        }
    }

    /// The search with the recipe's population, if it has one.
    fn sized<S>(&self, search: S, with_population: fn(S, usize) -> S) -> S {
        if let Some(size) = self.population { with_population(search, size) } else { search }
    }
}
