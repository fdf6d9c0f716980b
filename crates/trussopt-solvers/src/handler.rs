//! Any built-in constraint handler, as one type that can be serialised.

use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Random, Sample};
use serde::{Deserialize, Serialize};

/// Declares the enum of all handlers, and passes each call on to the one that it holds.
macro_rules! any_handler {
    ($($name:ident),*) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub(crate) enum AnyHandler { $($name(constraints::$name)),* }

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
            fn needs_each_generation(&self) -> bool {
                match self { $(Self::$name(handler) => handler.needs_each_generation()),* }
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

// Checkpoints store these variants by name or by position, so add new ones at the end.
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
    StochasticRanking,
    CountPenalty,
    LevelPenalty,
    DistancePenalty,
    VaryingPenalty,
    CoevolutionaryPenalty,
    SegregatedPenalty,
    SelfAdaptiveFitness,
    NearFeasibilityPenalty,
    MultiplicativePenalty,
    AscheaPenalty
);
