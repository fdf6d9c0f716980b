//! One of a search's independent runs, and the settings that they share.

use ga_core::{Handover, Optimizer, Problem, Space};
use truss_sizing::{Model, SizingProblem};
use trussopt_solvers::{BuiltIn, UnknownSolver};

use super::options::Options;
use crate::error::Error;

const DEFAULT_SOLVER: &str = "memetic";
const DEFAULT_SEED: u64 = 1;
const DEFAULT_EVALUATIONS: u64 = 100_000;
/// The population of a genetic solver.
const POPULATION: usize = 100;
/// About how many evaluated designs a solver without a population holds.
const KEPT_BY_MEMETIC: usize = 6;
/// A second search gets what is left of the budget, but no less than one in this many of its evaluations.
const LEAST_SECOND_SHARE: u64 = 4;

/// The options that decide the result, with their defaults filled in.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub solver: String,
    pub seed: u64,
    /// The budget of each run.
    pub evaluations: u64,
    /// The point that each run evaluates first.
    pub start: Option<Vec<f64>>,
}

impl Settings {
    pub fn of(model: &Model, options: &Options<'_>) -> Result<Self, Error> {
        let settings = Self {
            solver: options.solver.as_deref().unwrap_or(DEFAULT_SOLVER).to_lowercase(),
            seed: options.seed.unwrap_or(DEFAULT_SEED),
            evaluations: options.evaluations.unwrap_or(DEFAULT_EVALUATIONS),
            start: options.start.as_ref().map(|sized| model.point_of(sized)).transpose()?,
        };
        // A misspelt solver is named as such, rather than as one that differs from a checkpoint's.
        settings.fresh_solver()?;
        Ok(settings)
    }

    pub fn fresh_solver(&self) -> Result<BuiltIn, UnknownSolver> {
        BuiltIn::named(&self.solver, POPULATION)
    }

    /// So many runs that have not begun, or none if every size is fixed.
    pub fn start_runs(&self, model: &Model, count: usize) -> Result<Vec<Run>, Error> {
        let designs_kept = if self.fresh_solver()?.has_population() { POPULATION } else { KEPT_BY_MEMETIC };
        model.require_memory_to_search(count, designs_kept)?;
        let space = model.problem()?.space();
        let count = if space.variables().is_empty() { 0 } else { count };
        let start = |index| {
            let optimizer = self.fresh_optimizer(space.clone(), index)?;
            Ok(Run { optimizer, resumed_from_best_design: false, first_search: None })
        };
        (0..count).map(start).collect()
    }

    /// The optimiser of a run that has not begun.
    pub fn fresh_optimizer(&self, space: Space, index: usize) -> Result<Optimizer<BuiltIn>, Error> {
        let optimizer = Optimizer::for_space(space, self.fresh_solver()?, self.evaluations, self.seed_of_run(index))?;
        Ok(optimizer.with_starts(self.start.as_slice())?)
    }

    pub fn seed_of_run(&self, index: usize) -> u64 {
        self.seed.wrapping_add(index as u64)
    }

    /// The budget of a run's first search or, after one of so many evaluations, of its second.
    pub fn budget(&self, first_search: Option<u64>) -> u64 {
        let left = self.evaluations.saturating_sub(first_search.unwrap_or(0));
        left.max(self.evaluations.div_ceil(LEAST_SECOND_SHARE))
    }
}

/// The seed for a fresh solver that takes over a run after so many evaluations. The run's own seed would repeat the
/// draws that it began with, and the next seeds belong to other runs.
pub fn seed_to_go_on(seed_of_run: u64, evaluations: u64) -> u64 {
    seed_of_run ^ evaluations.reverse_bits()
}

pub(crate) struct Run {
    pub optimizer: Optimizer<BuiltIn>,
    /// Whether it has ever lost its solver's state, and gone on from its best design.
    pub resumed_from_best_design: bool,
    /// The evaluations of its first search, once that has ended in a design that fails with large displacements. The
    /// optimiser is then that of the second, and counts from 0.
    pub first_search: Option<u64>,
}

/// What a run searches, by whether its [first search](Run::first_search) is behind it.
pub(crate) fn problem(model: &Model, first_search: Option<u64>) -> Result<SizingProblem, Error> {
    Ok(if first_search.is_some() { model.problem_with_large_displacements()? } else { model.problem()? })
}

impl Run {
    /// The evaluations of both its searches.
    pub fn evaluations(&self) -> u64 {
        self.first_search.unwrap_or(0).saturating_add(self.optimizer.progress().evaluations)
    }

    /// Begins the second search of a run that has ended, if its best design needs one. Says whether it did.
    pub fn search_again(&mut self, model: &Model, settings: &Settings, index: usize) -> Result<bool, Error> {
        let first = self.optimizer.handover();
        if self.first_search.is_some() || !model.design(&first.best)?.fails_with_large_displacements() {
            return Ok(false);
        }
        self.first_search = Some(first.evaluations);
        let budget = settings.budget(self.first_search);
        let seed = seed_to_go_on(settings.seed_of_run(index), first.evaluations);
        let start = Handover { best: first.best, ..Handover::default() };
        let mut problem = problem(model, self.first_search)?;
        self.optimizer = Optimizer::take_over(&mut problem, settings.fresh_solver()?, budget, seed, &start)?;
        Ok(true)
    }
}
