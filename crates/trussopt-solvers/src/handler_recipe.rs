//! The constraint handlers' settings and names.

use constraints::{
    AnnealingPenalty, Apm, AscheaPenalty, BeanPenalty, ClassicLagrangian, CoevolutionaryPenalty, CountPenalty,
    DeathPenalty, DistancePenalty, DynamicPenalty, FeasibilityRules, Lagrangian, LevelPenalty, MultiplicativePenalty,
    NearFeasibilityPenalty, SegregatedPenalty, SelfAdaptiveFitness, StaticPenalty, StochasticRanking, VaryingPenalty,
};
use serde::{Deserialize, Serialize};

use crate::handler::AnyHandler;
use crate::name_table::look_up;

/// A handler of the `constraints` crate. `None` keeps a parameter's default.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "each field is the handler's parameter of that name")]
pub enum HandlerRecipe {
    /// [`constraints::Apm`], by default in the form that goes with the loop.
    Apm { generational: Option<bool>, monotonic: Option<bool>, own_objective: Option<bool> },
    /// [`constraints::Lagrangian`].
    Lagrangian { modified: Option<bool>, least_objective: Option<bool> },
    /// [`constraints::ClassicLagrangian`].
    Classic { growth: Option<f64> },
    /// [`constraints::DeathPenalty`].
    Death,
    /// [`constraints::StaticPenalty`].
    Static { coefficient: Option<f64> },
    /// [`constraints::DynamicPenalty`].
    Dynamic { rate: Option<f64> },
    /// [`constraints::AnnealingPenalty`]; `schedule` is its temperature and cooling.
    Annealing { schedule: Option<(f64, f64)> },
    /// [`constraints::BeanPenalty`]; `schedule` is its relief, growth and window.
    Bean { schedule: Option<(f64, f64, u64)> },
    /// [`constraints::FeasibilityRules`].
    Deb,
    /// [`constraints::StochasticRanking`].
    StochasticRanking { probability: Option<f64> },
    /// [`constraints::CountPenalty`].
    Count,
    /// [`constraints::LevelPenalty`] with four levels, the same for every constraint.
    Levels { levels: Option<[(f64, f64); 4]> },
    /// [`constraints::DistancePenalty`].
    Distance,
    /// [`constraints::VaryingPenalty`]; `weights` are its severity and threshold.
    Varying { weights: Option<(f64, f64)> },
    /// [`constraints::CoevolutionaryPenalty`]; `schedule` is its pairs and the generations of each.
    Coevolutionary { schedule: Option<(usize, u64)> },
    /// [`constraints::SegregatedPenalty`]; `coefficients` are the mild and the harsh one.
    Segregated { coefficients: Option<(f64, f64)> },
    /// [`constraints::SelfAdaptiveFitness`].
    SelfAdaptive,
    /// [`constraints::NearFeasibilityPenalty`].
    NearFeasibility { tightening: Option<f64> },
    /// [`constraints::MultiplicativePenalty`].
    Multiplicative { exponent: Option<f64>, adaptive: Option<bool> },
    /// [`constraints::AscheaPenalty`]; `schedule` is its target and factor.
    Aschea { schedule: Option<(f64, f64)>, per_constraint: Option<bool> },
}

const APM: HandlerRecipe = HandlerRecipe::Apm { generational: None, monotonic: None, own_objective: None };

impl Default for HandlerRecipe {
    fn default() -> Self {
        APM
    }
}

pub(crate) const HANDLERS: &[(&str, HandlerRecipe)] = &[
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
    ("static-count", HandlerRecipe::Count),
    ("static-levels", HandlerRecipe::Levels { levels: None }),
    ("static-distance", HandlerRecipe::Distance),
    ("varying", HandlerRecipe::Varying { weights: None }),
    ("coevolutionary", HandlerRecipe::Coevolutionary { schedule: None }),
    ("segregated", HandlerRecipe::Segregated { coefficients: None }),
    ("self-adaptive", HandlerRecipe::SelfAdaptive),
    ("near-feasibility", HandlerRecipe::NearFeasibility { tightening: None }),
    ("multiplicative", HandlerRecipe::Multiplicative { exponent: None, adaptive: None }),
    ("multiplicative-adaptive", HandlerRecipe::Multiplicative { exponent: None, adaptive: Some(true) }),
    ("aschea", HandlerRecipe::Aschea { schedule: None, per_constraint: None }),
    ("aschea-each", HandlerRecipe::Aschea { schedule: None, per_constraint: Some(true) }),
];

impl HandlerRecipe {
    /// Splits `NAME:HANDLER`. A name without a colon has the default handler.
    pub(crate) fn split_off(name: &str) -> Option<(&str, Self)> {
        match name.split_once(':') {
            Some((solver, handler)) => Some((solver, look_up(HANDLERS, handler)?)),
            None => Some((name, Self::default())),
        }
    }

    pub(crate) fn build(self, in_generational_loop: bool) -> AnyHandler {
        match self {
            Self::Apm { generational, monotonic, own_objective } => {
                let generational = generational.unwrap_or(in_generational_loop);
                let mut apm = if generational { Apm::generational() } else { Apm::steady_state() };
                apm.monotonic = monotonic.unwrap_or(apm.monotonic);
                apm.keeps_objective = own_objective.unwrap_or(apm.keeps_objective);
                AnyHandler::Apm(apm)
            }
            Self::Lagrangian { modified, least_objective } => {
                let mut lagrangian = if modified == Some(true) { Lagrangian::modified() } else { Lagrangian::new() };
                lagrangian.least_objective = least_objective == Some(true);
                AnyHandler::Lagrangian(lagrangian)
            }
            Self::Classic { growth } => {
                AnyHandler::ClassicLagrangian(growth.map(ClassicLagrangian::new).unwrap_or_default())
            }
            Self::Death => AnyHandler::DeathPenalty(DeathPenalty),
            Self::Static { coefficient } => {
                AnyHandler::StaticPenalty(coefficient.map(StaticPenalty::new).unwrap_or_default())
            }
            Self::Dynamic { rate } => AnyHandler::DynamicPenalty(rate.map(DynamicPenalty::new).unwrap_or_default()),
            Self::Annealing { schedule } => {
                let penalty = schedule.map(|(temperature, cooling)| AnnealingPenalty::new(temperature, cooling));
                AnyHandler::AnnealingPenalty(penalty.unwrap_or_default())
            }
            Self::Bean { schedule } => {
                let penalty = schedule.map(|(relief, growth, window)| BeanPenalty::new(relief, growth, window));
                AnyHandler::BeanPenalty(penalty.unwrap_or_default())
            }
            Self::Deb => AnyHandler::FeasibilityRules(FeasibilityRules),
            Self::StochasticRanking { probability } => {
                AnyHandler::StochasticRanking(probability.map(StochasticRanking::new).unwrap_or_default())
            }
            Self::Count => AnyHandler::CountPenalty(CountPenalty::default()),
            Self::Levels { levels } => AnyHandler::LevelPenalty(levels.map(LevelPenalty::new).unwrap_or_default()),
            Self::Distance => AnyHandler::DistancePenalty(DistancePenalty),
            Self::Varying { weights } => {
                let penalty = weights.map(|(severity, threshold)| VaryingPenalty::new(severity, threshold));
                AnyHandler::VaryingPenalty(penalty.unwrap_or_default())
            }
            Self::Coevolutionary { schedule } => {
                let penalty = schedule.map(|(pairs, generations)| CoevolutionaryPenalty::new(pairs, generations));
                AnyHandler::CoevolutionaryPenalty(penalty.unwrap_or_default())
            }
            Self::Segregated { coefficients } => {
                let penalty = coefficients.map(|(mild, harsh)| SegregatedPenalty::new(mild, harsh));
                AnyHandler::SegregatedPenalty(penalty.unwrap_or_default())
            }
            Self::SelfAdaptive => AnyHandler::SelfAdaptiveFitness(SelfAdaptiveFitness::default()),
            Self::NearFeasibility { tightening } => {
                AnyHandler::NearFeasibilityPenalty(tightening.map(NearFeasibilityPenalty::new).unwrap_or_default())
            }
            Self::Multiplicative { exponent, adaptive } => {
                let mut penalty = exponent.map(MultiplicativePenalty::new).unwrap_or_default();
                penalty.adaptive = adaptive == Some(true);
                AnyHandler::MultiplicativePenalty(penalty)
            }
            Self::Aschea { schedule, per_constraint } => {
                let penalty = schedule.map(|(target, factor)| AscheaPenalty::new(target, factor));
                let mut penalty = penalty.unwrap_or_default();
                penalty.per_constraint = per_constraint == Some(true);
                AnyHandler::AscheaPenalty(penalty)
            }
        }
    }
}
