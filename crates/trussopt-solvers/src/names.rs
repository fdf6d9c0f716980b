//! The names of all families together.

use ga_core::genetic::{Crossover, Mutation};

use crate::genetic_recipe::GENERATIONAL_SUFFIX;
use crate::handler_recipe::HANDLERS;
use crate::memetic_recipe::MEMETIC_FORMS;
use crate::name_table::{indented_list, list, names_in};
use crate::search_recipe::SEARCHES;

/// No built-in solver has this name. The message lists those that exist.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no solver {name:?}; the solvers are {names}", names = describe_names())]
pub struct UnknownSolver {
    /// The name as it was given.
    pub name: String,
}

impl UnknownSolver {
    /// The error for this name.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into() }
    }
}

/// The forms of the memetic solver, every handler in both loops of the genetic algorithm, and the other searches.
pub fn names() -> Vec<String> {
    let generational = HANDLERS.iter().map(|(name, _)| format!("{name}{GENERATIONAL_SUFFIX}")).collect();
    [names_in(MEMETIC_FORMS), names_in(HANDLERS), generational, names_in(SEARCHES)].concat()
}

/// Every form of name, in a few indented lines for a person. It starts with a line break.
pub fn describe_names() -> String {
    let lines = [
        &list(MEMETIC_FORMS),
        "HANDLER, HANDLER-generational and HANDLER-ninserN, where HANDLER is one of",
        &indented_list(HANDLERS),
        "CROSSOVER+MUTATION and CROSSOVER+MUTATION:HANDLER, with one of",
        &indented_list(Crossover::NAMED),
        "and one of",
        &indented_list(Mutation::NAMED),
        "SEARCH and SEARCH:HANDLER, where SEARCH is one of",
        &indented_list(SEARCHES),
    ];
    lines.iter().map(|line| format!("\n  {line}")).collect()
}
