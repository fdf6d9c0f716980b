use constraints::{
    AnnealingPenalty, Apm, BeanPenalty, ClassicLagrangian, DeathPenalty, DynamicPenalty, FeasibilityRules, Lagrangian,
    StaticPenalty, StochasticRanking,
};
use ga_core::genetic::{Fitness, Genetic, Handler, Population};
use ga_core::{Algorithm, Batch, Context, Error, Random, Sample, Sensitivities, Step};
use memetic::Memetic;
use serde::{Deserialize, Serialize};

use crate::{GeneticRecipe, HandlerRecipe, Recipe};

/// Any built-in solver, as one type that can be serialised in the middle of a run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BuiltIn(Any);

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Any {
    Memetic(Box<Memetic>),
    Genetic(Box<Genetic<AnyHandler>>),
}

/// Declares the enum of all handlers, and passes each call on to the one that it holds.
macro_rules! any_handler {
    ($($name:ident),*) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        enum AnyHandler { $($name($name)),* }

        impl Handler for AnyHandler {
            fn validate(&self) -> Result<(), Error> {
                match self { $(Self::$name(handler) => handler.validate()),* }
            }

            fn start(&mut self, population: &Population) {
                match self { $(Self::$name(handler) => handler.start(population)),* }
            }

            fn update(&mut self, population: &Population) {
                match self { $(Self::$name(handler) => handler.update(population)),* }
            }

            #[inline]
            fn fitness(&self, sample: &Sample) -> Fitness {
                match self { $(Self::$name(handler) => handler.fitness(sample)),* }
            }

            #[inline]
            fn is_pairwise(&self) -> bool {
                match self { $(Self::$name(handler) => handler.is_pairwise()),* }
            }

            #[inline]
            fn prefers(&self, a: &Sample, b: &Sample, random: &mut Random) -> bool {
                match self { $(Self::$name(handler) => handler.prefers(a, b, random)),* }
            }
        }
    };
}

any_handler!(
    Apm,
    Lagrangian,
    ClassicLagrangian,
    DeathPenalty,
    StaticPenalty,
    DynamicPenalty,
    AnnealingPenalty,
    BeanPenalty,
    FeasibilityRules,
    StochasticRanking
);

/// Applies a setting if it is given.
fn set<T, V>(subject: T, value: Option<V>, setter: impl FnOnce(T, V) -> T) -> T {
    match value {
        Some(value) => setter(subject, value),
        None => subject,
    }
}

fn handler(recipe: &GeneticRecipe) -> AnyHandler {
    use AnyHandler as Any;
    match recipe.handler {
        HandlerRecipe::Apm { generational, monotonic, own_objective } => {
            let apm =
                if generational.unwrap_or(recipe.generational) { Apm::generational() } else { Apm::steady_state() };
            Any::Apm(set(set(apm, monotonic, Apm::with_monotonic_coefficients), own_objective, Apm::with_own_objective))
        }
        HandlerRecipe::Lagrangian { modified, least_objective } => {
            let lagrangian = if modified == Some(true) { Lagrangian::modified() } else { Lagrangian::new() };
            Any::Lagrangian(set(lagrangian, least_objective, Lagrangian::with_least_objective))
        }
        HandlerRecipe::Classic { growth } => {
            Any::ClassicLagrangian(growth.map(ClassicLagrangian::new).unwrap_or_default())
        }
        HandlerRecipe::Death => Any::DeathPenalty(DeathPenalty),
        HandlerRecipe::Static { coefficient } => {
            Any::StaticPenalty(coefficient.map(StaticPenalty::new).unwrap_or_default())
        }
        HandlerRecipe::Dynamic { rate } => Any::DynamicPenalty(rate.map(DynamicPenalty::new).unwrap_or_default()),
        HandlerRecipe::Annealing { schedule } => {
            Any::AnnealingPenalty(schedule.map(|(a, b)| AnnealingPenalty::new(a, b)).unwrap_or_default())
        }
        HandlerRecipe::Bean { schedule } => {
            Any::BeanPenalty(schedule.map(|(a, b, c)| BeanPenalty::new(a, b, c)).unwrap_or_default())
        }
        HandlerRecipe::Deb => Any::FeasibilityRules(FeasibilityRules),
        HandlerRecipe::StochasticRanking { probability } => {
            Any::StochasticRanking(probability.map(StochasticRanking::new).unwrap_or_default())
        }
    }
}

impl Recipe {
    /// A fresh solver. A genetic one whose recipe has no population takes `population`.
    pub fn build(&self, population: usize) -> BuiltIn {
        BuiltIn(match self {
            Self::Memetic(recipe) => {
                let searches =
                    Memetic::default().with_local_search(recipe.local_search).with_global_search(recipe.global_search);
                Any::Memetic(Box::new(searches.with_structure(recipe.structure).with_whole_budget(recipe.whole_budget)))
            }
            Self::Genetic(recipe) => {
                let genetic = if recipe.generational {
                    Genetic::generational(handler(recipe))
                } else {
                    Genetic::steady_state(handler(recipe))
                };
                let genetic = genetic.with_population(recipe.population.unwrap_or(population));
                let genetic = set(genetic, recipe.operators.clone(), Genetic::with_operators);
                let genetic =
                    set(set(genetic, recipe.ninser, Genetic::with_ninser), recipe.elites, Genetic::with_elites);
                Any::Genetic(Box::new(genetic.with_selector(recipe.selection).with_repair(recipe.repair)))
            }
        })
    }
}

impl BuiltIn {
    #[inline]
    fn inner(&mut self) -> &mut dyn Algorithm {
        match &mut self.0 {
            Any::Memetic(solver) => &mut **solver,
            Any::Genetic(solver) => &mut **solver,
        }
    }
}

impl Algorithm for BuiltIn {
    fn start(&mut self, context: &mut Context<'_>) -> Result<(), Error> {
        self.inner().start(context)
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        self.inner().propose(context, batch)
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        self.inner().observe(context, samples);
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        self.inner().observe_sensitivities(context, sensitivities);
    }
}
