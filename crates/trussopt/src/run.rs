//! One of a search's independent runs, and the settings that they share.

use ga_core::Optimizer;
use trussopt_solvers::{BuiltIn, UnknownSolver};

use crate::options::SearchOptions;

const DEFAULT_SOLVER: &str = "memetic";
const DEFAULT_SEED: u64 = 1;
const DEFAULT_EVALUATIONS: u64 = 100_000;
/// Of a genetic solver.
const POPULATION: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub solver: String,
    pub seed: u64,
    /// The budget of each run.
    pub evaluations: u64,
}

impl Settings {
    pub fn of(options: &SearchOptions) -> Self {
        Self {
            solver: options.solver.as_deref().unwrap_or(DEFAULT_SOLVER).into(),
            seed: options.seed.unwrap_or(DEFAULT_SEED),
            evaluations: options.evaluations.unwrap_or(DEFAULT_EVALUATIONS),
        }
    }

    pub fn fresh_solver(&self) -> Result<BuiltIn, UnknownSolver> {
        BuiltIn::named(&self.solver, POPULATION)
    }

    pub fn seed_of_run(&self, index: usize) -> u64 {
        self.seed.wrapping_add(index as u64)
    }
}

pub(crate) struct Run {
    pub optimizer: Optimizer<BuiltIn>,
    /// Whether it has ever lost its solver's state, and gone on from its best design.
    pub resumed_from_best_design: bool,
}
