//! One of a search's independent runs, and the settings that they share.

use ga_core::{Handover, Optimizer};
use truss_sizing::{Model, SizingProblem};
use trussopt_solvers::{BuiltIn, UnknownSolver};

use crate::error::Error;
use crate::options::SearchOptions;

const DEFAULT_SOLVER: &str = "memetic";
const DEFAULT_SEED: u64 = 1;
const DEFAULT_EVALUATIONS: u64 = 100_000;
/// Of a genetic solver.
const POPULATION: usize = 100;
/// A second search gets what is left of the budget, but no less than one in this many of its evaluations.
const LEAST_SECOND_SHARE: u64 = 4;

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

    /// For a fresh solver that takes over a run. Other runs have the next seeds, and the run's own would repeat the
    /// draws that it began with.
    pub fn seed_to_go_on(&self, index: usize, handover: &Handover) -> u64 {
        self.seed_of_run(index) ^ handover.evaluations.reverse_bits()
    }
}

pub(crate) struct Run {
    pub optimizer: Optimizer<BuiltIn>,
    /// Whether it has ever lost its solver's state, and gone on from its best design.
    pub resumed_from_best_design: bool,
    /// Its budget, once its best design has failed with large displacements and it searches again with those.
    pub second_budget: Option<u64>,
}

/// What a run searches, by whether it has a [second budget](Run::second_budget).
pub(crate) fn problem(model: &Model, second_budget: Option<u64>) -> Result<SizingProblem, Error> {
    Ok(if second_budget.is_some() { model.problem_with_large_displacements()? } else { model.problem()? })
}

impl Run {
    /// Begins the second search of a run that has ended, if its best design needs one. Says whether it did.
    pub fn search_again(&mut self, model: &Model, settings: &Settings, index: usize) -> Result<bool, Error> {
        let mut handover = self.optimizer.handover();
        if self.second_budget.is_some() || !model.design(&handover.best)?.fails_with_large_displacements() {
            return Ok(false);
        }
        // None of the earlier designs is known to pass.
        handover.improvements.clear();
        handover.finished = None;
        let least_budget = handover.evaluations.saturating_add(settings.evaluations.div_ceil(LEAST_SECOND_SHARE));
        let budget = settings.evaluations.max(least_budget);
        let seed = settings.seed_to_go_on(index, &handover);
        self.second_budget = Some(budget);
        let mut problem = problem(model, self.second_budget)?;
        self.optimizer = Optimizer::take_over(&mut problem, settings.fresh_solver()?, budget, seed, &handover)?;
        Ok(true)
    }
}
