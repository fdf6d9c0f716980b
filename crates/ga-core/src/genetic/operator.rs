use serde::{Deserialize, Serialize};

use super::{Crossover, Mutation, Population};
use crate::{Batch, Context, Error, Sample, Space};

/// The parents of one mating, from the best to the worst.
#[derive(Clone, Copy, Debug)]
pub struct Parents<'a> {
    pub(super) population: &'a Population,
    pub(super) ranks: &'a [usize],
}

impl<'a> Parents<'a> {
    /// The genes of a parent, 0 being the best. An index past the end gives the worst.
    #[inline]
    pub fn genes(&self, parent: usize) -> &'a [f64] {
        self.sample(parent).genes()
    }

    /// A parent with its values, counted as for [`genes`](Self::genes).
    #[inline]
    pub fn sample(&self, parent: usize) -> &'a Sample {
        let worst = self.ranks.len() - 1;
        self.population.member(self.ranks[parent.min(worst)])
    }
}

/// A crossover or a mutation. Genes that it puts out of bounds are [repaired](Repair).
pub trait Operator {
    /// Checks the settings.
    ///
    /// # Errors
    /// [`Error::Setting`] for a setting out of range.
    fn validate(&self) -> Result<(), Error> {
        Ok(())
    }

    /// How many parents it needs.
    fn parents(&self) -> usize;

    /// Adds one or more children.
    fn breed(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>);

    /// Whether to [`retry`](Self::retry) when no child is better than the best parent.
    fn retries(&self) -> bool {
        false
    }

    /// Adds the children of a second try. Only the best child of both tries goes on.
    fn retry(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        self.breed(parents, children, context);
    }
}

impl<O: Operator + ?Sized> Operator for Box<O> {
    fn validate(&self) -> Result<(), Error> {
        (**self).validate()
    }

    fn parents(&self) -> usize {
        (**self).parents()
    }

    fn breed(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        (**self).breed(parents, children, context);
    }

    fn retries(&self) -> bool {
        (**self).retries()
    }

    fn retry(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        (**self).retry(parents, children, context);
    }
}

/// Any built-in operator. To mix these with your own, use `Box<dyn Operator>`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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

/// What becomes of a gene that leaves its bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Repair {
    /// It takes the best parent's gene.
    #[default]
    Parent,
    /// It takes the bound that it crossed.
    Clamp,
}

impl Repair {
    #[inline]
    pub(super) fn apply(self, space: &Space, parent: &[f64], child: &mut [f64]) {
        // The optimiser clamps whatever is left.
        if self == Self::Parent {
            for ((gene, &fallback), variable) in child.iter_mut().zip(parent).zip(space.variables()) {
                let (lower, upper) = variable.gene_bounds();
                *gene = if *gene >= lower && *gene <= upper { *gene } else { fallback };
            }
        }
    }
}
