use serde::{Deserialize, Serialize};

use super::operator::{Operator, Parents};
use crate::driver::{Batch, Context};
use crate::error::Error;
use crate::random::Random;

/// The longest step of Mühlenbein's mutation before `γ`, as a share of a gene's range.
const MUHLENBEIN_REACH: f64 = 0.1;
/// The powers of ½ that `γ` may hold. One of them is drawn on average.
const BREEDER_TERMS: usize = 16;

/// The mutations of Silva (2011), section 3.2.1. Each changes one gene `x`, whose bounds are `[a, b]`.
///
/// Where a bound is infinite, `[a, b]` is the [range around](crate::Variable::range_around) `x`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Mutation {
    /// Uniform in `[a, b]`.
    Random,
    /// `x ± 0.1 (b − a) γ`, where `γ = Σ αₖ 2⁻ᵏ` over `k = 0..15` and each `αₖ` is 1 with probability 1/16.
    Muhlenbein,
    /// Toward a bound at distance `y`, by `y (1 − U^((1 − t)^shape))`, where `t` is the share of the budget spent.
    NonUniform {
        /// How fast the steps shrink. The dissertation has 5.
        shape: f64,
    },
    /// A uniform step in either direction.
    Creep {
        /// The longest step as a share of `b − a`.
        share: f64,
    },
    /// `x ± 1`.
    Unit,
}

impl Mutation {
    /// Every mutation by name, with its usual parameters. The first three are those of table 6.4.
    pub const NAMED: &[(&str, Self)] = &[
        ("random", Self::Random),
        ("muhlenbein", Self::Muhlenbein),
        ("non-uniform", Self::NonUniform { shape: 5.0 }),
        ("small-creep", Self::Creep { share: 0.02 }),
        ("big-creep", Self::Creep { share: 0.2 }),
        ("unit", Self::Unit),
    ];

    /// The new value of the gene at `index`.
    #[inline]
    pub(super) fn apply(self, index: usize, gene: f64, context: &mut Context<'_>) -> f64 {
        let (lower, upper) = context.space.variables()[index].range_around(gene);
        match self {
            Self::Random => context.random.between(lower, upper),
            Self::Muhlenbein => {
                let reach = random_sign(context.random) * MUHLENBEIN_REACH * (upper - lower);
                gene + reach * breeder_step(context.random)
            }
            Self::NonUniform { shape } => {
                let bound = if context.random.chance(0.5) { upper } else { lower };
                let exponent = libm::pow(1.0 - context.progress(), shape);
                gene + (bound - gene) * (1.0 - libm::pow(context.random.uniform(), exponent))
            }
            Self::Creep { share } => gene + context.random.between(-share, share) * (upper - lower),
            Self::Unit => gene + random_sign(context.random),
        }
    }
}

#[inline]
fn random_sign(random: &mut Random) -> f64 {
    if random.chance(0.5) { 1.0 } else { -1.0 }
}

/// The `γ` of the breeder genetic algorithm.
pub(super) fn breeder_step(random: &mut Random) -> f64 {
    let drawn = (0..BREEDER_TERMS).filter(|_| random.below(BREEDER_TERMS) == 0);
    drawn.map(|k| 1.0 / f64::from(1 << k)).sum()
}

impl Operator for Mutation {
    fn validate(&self) -> Result<(), Error> {
        match *self {
            Self::NonUniform { shape } => Error::require(shape >= 0.0, "the non-uniform shape", shape, "0 or more"),
            Self::Creep { share } => Error::require(share > 0.0, "the creep share", share, "above 0"),
            _ => Ok(()),
        }
    }

    fn parents(&self) -> usize {
        1
    }

    #[inline]
    fn breed(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        let child = children.push(parents.genes(0));
        let index = context.random.below(child.len());
        child[index] = self.apply(index, child[index], context);
    }
}
