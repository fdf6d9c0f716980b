//! The real-coded genetic algorithms of Silva (2011), and the traits that extend them.
//!
//! A [`Genetic`] algorithm is a loop (steady-state or generational), a [`Handler`] that turns constraints into a
//! ranking, a [`Selector`] of parents and a weighted list of [`Operator`]s. Any of each works with any of the others.

mod crossover;
mod evolution;
mod fitness;
mod handler;
mod mutation;
mod operator;
mod population;
mod ranking;
mod repair;
mod selection;
mod settings;
mod state;
mod variation;

pub use crossover::Crossover;
pub use fitness::Fitness;
pub use handler::{FeasibilityRules, Handler};
pub use mutation::Mutation;
pub use operator::{Operator, Parents};
pub use population::Population;
pub use ranking::{fitness_of, prefers};
pub use repair::Repair;
pub use selection::{Selection, Selector};
pub use settings::{Genetic, Settings};
pub use variation::Variation;
