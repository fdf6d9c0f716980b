use super::population::Population;
use crate::driver::{Batch, Context};
use crate::error::Error;
use crate::space::Sample;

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

/// A crossover or a mutation. Genes that it puts out of bounds are [repaired](super::Repair).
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
