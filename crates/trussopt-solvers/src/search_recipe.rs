//! The settings and names of the searches in `metaheuristics`.

use ga_core::Algorithm;
use metaheuristics::{AntColony, Bees, BinaryGenetic, ClonalSelection, ParticleSwarm, SimulatedAnnealing};
use serde::{Deserialize, Serialize};

use crate::handler::AnyHandler;
use crate::handler_recipe::HandlerRecipe;
use crate::name_table::{indented_list, look_up, names_in};
use crate::setting::set_if_given;

/// A search of the `metaheuristics` crate under a constraint handler.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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
#[non_exhaustive]
#[expect(missing_docs, reason = "each field goes to the search's `with_` method of that name")]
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

const SEARCHES: &[(&str, SearchMethod)] = &[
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

    pub(crate) fn names() -> Vec<String> {
        names_in(SEARCHES)
    }

    pub(crate) fn describe_names() -> Vec<String> {
        [vec!["SEARCH and SEARCH:HANDLER, where SEARCH is one of".into()], indented_list(SEARCHES)].concat()
    }

    pub(crate) fn solver(&self, genetic_population: usize) -> AnySearch {
        let handler = self.handler.build(true);
        match self.method {
            SearchMethod::Annealing { cooling } => {
                let annealing = SimulatedAnnealing::new(handler);
                AnySearch::Annealing(set_if_given(annealing, cooling, SimulatedAnnealing::with_cooling))
            }
            SearchMethod::Swarm { weights, neighbours } => {
                let mut swarm = ParticleSwarm::new(handler);
                swarm = set_if_given(swarm, self.population, ParticleSwarm::with_population);
                swarm = set_if_given(swarm, weights, |swarm, (inertia, pull)| swarm.with_weights(inertia, pull));
                AnySearch::Swarm(set_if_given(swarm, neighbours, ParticleSwarm::with_neighbours))
            }
            SearchMethod::Ants { ants, evaporation } => {
                let mut colony = AntColony::new(handler);
                colony = set_if_given(colony, self.population, AntColony::with_population);
                colony = set_if_given(colony, ants, AntColony::with_ants);
                AnySearch::Ants(set_if_given(colony, evaporation, AntColony::with_evaporation))
            }
            SearchMethod::Bees { elite_sites, other_sites } => {
                let mut hive = Bees::new(handler);
                hive = set_if_given(hive, self.population, Bees::with_population);
                hive = set_if_given(hive, elite_sites, |hive, (sites, each)| hive.with_elite_sites(sites, each));
                hive = set_if_given(hive, other_sites, |hive, (sites, each)| hive.with_other_sites(sites, each));
                AnySearch::Bees(hive)
            }
            SearchMethod::Clonal { selected, decay } => {
                let mut system = ClonalSelection::new(handler);
                system = set_if_given(system, self.population, ClonalSelection::with_population);
                system = set_if_given(system, selected, ClonalSelection::with_selected);
                AnySearch::Clonal(set_if_given(system, decay, ClonalSelection::with_decay))
            }
            SearchMethod::Binary { bits, gray_code, crossover_rate, mutation_rate } => {
                let size = self.population.unwrap_or(genetic_population);
                let mut genetic = BinaryGenetic::new(handler).with_population(size);
                genetic = set_if_given(genetic, bits, BinaryGenetic::with_bits);
                genetic = set_if_given(genetic, gray_code, BinaryGenetic::with_gray_code);
                genetic = set_if_given(genetic, crossover_rate, BinaryGenetic::with_crossover_rate);
                AnySearch::Binary(set_if_given(genetic, mutation_rate, BinaryGenetic::with_mutation_rate))
            }
        }
    }
}
