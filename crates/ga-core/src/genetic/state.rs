//! All that a genetic run remembers between steps. Checkpoints hold it, so its fields cannot change.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::population::Population;
use crate::space::Sample;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Evolution {
    pub population: Population,
    pub matings: Vec<Mating>,
    /// The parents of all matings.
    pub ranks: Vec<usize>,
    /// The first children of the round, while retries are under way. Before the first round, the points given.
    pub nursery: Vec<Sample>,
    pub retrying: bool,
    pub insertions: usize,
    pub best_feasible: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Mating {
    pub operator: usize,
    pub parents: Range<usize>,
    pub children: Range<usize>,
    /// Set if it needs a second try; then the places of that try's children in their batch.
    pub retry: Option<Range<usize>>,
}
