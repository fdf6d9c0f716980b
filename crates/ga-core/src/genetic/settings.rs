use serde::{Deserialize, Serialize};

use super::crossover::Crossover;
use super::handler::Handler;
use super::mutation::Mutation;
use super::operator::Operator;
use super::repair::Repair;
use super::selection::{Selection, Selector};
use super::state::Evolution;
use super::variation::Variation;
use crate::error::Error;

/// Well within the 32 bits that the ranking has for a member's index.
const LARGEST_POPULATION: usize = 10_000_000;

/// A genetic algorithm. The defaults are the dissertation's "combination H" with a population of 100.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Genetic<H, O = Variation, S = Selection> {
    /// The handler, in its present state.
    pub handler: H,
    /// Each with its weight.
    pub(super) operators: Vec<(O, f64)>,
    pub(super) selector: S,
    /// The loop's settings. They are checked when a run starts.
    pub settings: Settings,
    pub(super) state: Evolution,
}

/// The settings of a [`Genetic`] algorithm's loop.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Settings {
    /// Whether the loop is generational and not steady-state.
    pub generational: bool,
    /// The number of members, from 2 to 10 million.
    pub size: usize,
    /// The insertions between updates in the steady-state loop, in multiples of the population. Default: 3.
    pub ninser: usize,
    /// How many of the best members outlive each generation in the generational loop. Default: 1.
    pub elites: usize,
    /// The rule for genes that leave their bounds.
    pub repair: Repair,
}

impl<H: Handler> Genetic<H> {
    /// The steady-state loop (figure 3.3): the best child of each mating replaces the worst member if it is better.
    ///
    /// The handler is updated after each new best feasible point, and after `ninser` × population insertions.
    pub fn steady_state(handler: H) -> Self {
        Self {
            handler,
            operators: vec![
                (Variation::Crossover(Crossover::Wright), 0.8),
                (Variation::Mutation(Mutation::Random), 0.2),
            ],
            selector: Selection::default(),
            settings: Settings { generational: false, size: 100, ninser: 3, elites: 1, repair: Repair::default() },
            state: Evolution::default(),
        }
    }

    /// The generational loop (figure 3.2): children replace all but the elite, and the handler is then updated.
    pub fn generational(handler: H) -> Self {
        let mut genetic = Self::steady_state(handler);
        genetic.settings.generational = true;
        genetic
    }
}

impl<H: Handler, O: Operator, S: Selector> Genetic<H, O, S> {
    /// Sets the number of members, from 2 to 10 million.
    pub fn with_population(mut self, size: usize) -> Self {
        self.settings.size = size;
        self
    }

    /// Sets the operators. Each mating draws one, with a chance in proportion to its weight.
    pub fn with_operators<P: Operator>(self, operators: impl IntoIterator<Item = (P, f64)>) -> Genetic<H, P, S> {
        let Self { handler, selector, settings, state, .. } = self;
        Genetic { handler, operators: operators.into_iter().collect(), selector, settings, state }
    }

    /// Sets how parents are picked.
    pub fn with_selector<T: Selector>(self, selector: T) -> Genetic<H, O, T> {
        let Self { handler, operators, settings, state, .. } = self;
        Genetic { handler, operators, selector, settings, state }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let Settings { size, ninser, elites, .. } = self.settings;
        let allowed = (2..=LARGEST_POPULATION).contains(&size);
        Error::require(allowed, "the population", size as f64, "from 2 to 10 million")?;
        Error::require(ninser >= 1, "ninser", ninser as f64, "at least 1")?;
        Error::require(elites < size, "the number of elites", elites as f64, "less than the population")?;
        for (operator, weight) in &self.operators {
            Error::require(*weight >= 0.0, "an operator's weight", *weight, "0 or more")?;
            operator.validate()?;
        }
        let total: f64 = self.operators.iter().map(|(_, weight)| weight).sum();
        Error::require(total > 0.0, "the operators' total weight", total, "above 0")?;
        self.selector.validate()?;
        self.handler.validate()
    }
}
