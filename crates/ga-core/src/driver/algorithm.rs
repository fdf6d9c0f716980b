use serde::{Deserialize, Serialize};

use super::agreement::Agreement;
use crate::error::Error;
use crate::random::Random;
use crate::space::{Sample, Space};
use crate::structured::Sensitivities;

/// A search method. An [`Optimizer`](crate::Optimizer) drives it, and keeps the bounds, the budget and the best
/// point for it.
///
/// ```
/// use ga_core::{Algorithm, Batch, Context, FnProblem, Optimizer, Sample, Space, Step, Variable};
///
/// struct RandomSearch;
///
/// impl Algorithm for RandomSearch {
///     fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
///         batch.push_random(context);
///         Step::Evaluate
///     }
///
///     fn observe(&mut self, _: &mut Context<'_>, _: &mut [Sample]) {}
/// }
///
/// let mut problem = FnProblem::new(Space::new([Variable::integer(-5, 5)]), |x, out| out.objective = x[0]);
/// assert_eq!(Optimizer::new(&problem, RandomSearch, 200, 1)?.run(&mut problem)?.best.x, [-5.0]);
/// # Ok::<(), ga_core::Error>(())
/// ```
pub trait Algorithm {
    /// Checks the settings and prepares for a run.
    ///
    /// # Errors
    /// [`Error::Setting`] for a setting out of range.
    fn start(&mut self, context: &mut Context<'_>) -> Result<(), Error> {
        let _ = context;
        Ok(())
    }

    /// Puts the next points in the empty `batch`, and says what to do with them.
    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step;

    /// Takes the whole batch, evaluated and in order. Samples may be kept by swapping them out.
    /// A batch that the budget cuts short ends the run and is not passed on.
    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]);

    /// Takes the answer to [`Step::Differentiate`].
    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        let _ = (context, sensitivities);
    }

    /// Takes the caller's starting points or earlier evaluations, before the first [`propose`](Self::propose). They
    /// count for the run's best point even if the algorithm makes no use of them.
    fn observe_given(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        let _ = (context, samples);
    }

    /// How far its starts agree on `best`, if it makes independent ones.
    fn agreement(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        let _ = (space, best);
        None
    }
}

impl<A: Algorithm + ?Sized> Algorithm for Box<A> {
    fn start(&mut self, context: &mut Context<'_>) -> Result<(), Error> {
        (**self).start(context)
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        (**self).propose(context, batch)
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        (**self).observe(context, samples);
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        (**self).observe_sensitivities(context, sensitivities);
    }

    fn observe_given(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        (**self).observe_given(context, samples);
    }

    fn agreement(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        (**self).agreement(space, best)
    }
}

/// What an algorithm wants next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Step {
    /// Evaluate every point in the batch.
    Evaluate,
    /// Get the sensitivities at the batch's first point.
    Differentiate,
    /// End the run: more search is not expected to pay, or is not worth its cost. An empty batch means the same.
    Finish,
    /// Get the sensitivities of a problem with links. The batch's first point holds values, and not genes.
    Relax,
}

/// The state of a run, as lent to its algorithm.
#[derive(Debug)]
pub struct Context<'a> {
    /// The problem's shape.
    pub space: &'a Space,
    /// The run's generator.
    pub random: &'a mut Random,
    /// Evaluations charged so far.
    pub evaluations: u64,
    /// The most that may be charged.
    pub budget: u64,
    /// The best point so far, the batch being observed included.
    pub best: Option<&'a Sample>,
}

impl<'a> Context<'a> {
    /// The context for a search of a subproblem, which has no budget and no best point of its own.
    pub fn within(space: &'a Space, random: &'a mut Random) -> Self {
        Self { space, random, evaluations: 0, budget: u64::MAX, best: None }
    }

    /// The share of the budget spent, from 0 to 1.
    #[inline]
    pub fn progress(&self) -> f64 {
        self.evaluations as f64 / self.budget as f64
    }
}

/// The genes of the points to evaluate next. Genes out of bounds are moved to the nearest bound.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Batch {
    /// Samples past `len` are kept for their memory.
    samples: Vec<Sample>,
    len: usize,
}

impl Batch {
    /// Adds a copy of `genes`, and returns it for changing.
    #[inline]
    pub fn push(&mut self, genes: &[f64]) -> &mut [f64] {
        let slot = self.next_slot();
        slot.extend_from_slice(genes);
        slot
    }

    /// Adds a point drawn uniformly. Where a bound is infinite, it is drawn [around](crate::Variable::range_around) the
    /// best point.
    pub fn push_random(&mut self, context: &mut Context<'_>) {
        let genes = context.space.variables().iter().enumerate().map(|(index, variable)| {
            let (lower, upper) = variable.range_around(context.best.map_or(0.0, |best| best.genes()[index]));
            context.random.between(lower, upper)
        });
        self.next_slot().extend(genes);
    }

    /// Adds random points until, with the `given` ones that the caller has evaluated, they make a first population.
    pub fn push_first_population(&mut self, size: usize, given: usize, context: &mut Context<'_>) {
        // A best point that nobody gave comes from a run that this one takes over.
        if let Some(best) = context.best.filter(|_| given == 0) {
            self.push(best.genes());
        }
        while given + self.len < size {
            self.push_random(context);
        }
    }

    /// The number of points.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no points.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    fn next_slot(&mut self) -> &mut Vec<f64> {
        if self.len == self.samples.len() {
            self.samples.push(Sample::default());
        }
        let genes = &mut self.samples[self.len].genes;
        self.len += 1;
        genes.clear();
        genes
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline]
    pub(crate) fn samples(&mut self) -> &mut [Sample] {
        &mut self.samples[..self.len]
    }
}
