use serde::{Deserialize, Serialize};

use super::crossover::Crossover;
use super::mutation::Mutation;
use super::operator::{Operator, Parents};
use crate::driver::{Batch, Context};
use crate::error::Error;

/// Any built-in operator. To mix these with your own, use `Box<dyn Operator>`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Variation {
    /// A crossover.
    Crossover(Crossover),
    /// A mutation of one gene.
    Mutation(Mutation),
    /// A mutation that visits every gene.
    EachGene {
        /// The mutation.
        mutation: Mutation,
        /// Each gene's chance to change.
        probability: f64,
    },
}

impl Operator for Variation {
    fn validate(&self) -> Result<(), Error> {
        match *self {
            Self::Crossover(crossover) => crossover.validate(),
            Self::Mutation(mutation) => mutation.validate(),
            Self::EachGene { mutation, probability } => {
                let allowed = probability > 0.0 && probability <= 1.0;
                Error::require(allowed, "a gene's chance to mutate", probability, "above 0 and at most 1")?;
                mutation.validate()
            }
        }
    }

    #[inline]
    fn parents(&self) -> usize {
        if let Self::Crossover(crossover) = self { crossover.parents() } else { 1 }
    }

    #[inline]
    fn breed(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        match *self {
            Self::Crossover(crossover) => crossover.breed(parents, children, context),
            Self::Mutation(mutation) => mutation.breed(parents, children, context),
            Self::EachGene { mutation, probability } => {
                for (index, gene) in children.push(parents.genes(0)).iter_mut().enumerate() {
                    if context.random.chance(probability) {
                        *gene = mutation.apply(index, *gene, context);
                    }
                }
            }
        }
    }

    #[inline]
    fn retries(&self) -> bool {
        matches!(self, Self::Crossover(crossover) if crossover.retries())
    }

    fn retry(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        if let Self::Crossover(crossover) = self {
            crossover.retry(parents, children, context);
        }
    }
}
