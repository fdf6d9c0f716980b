//! Checking a study before anything is run or written.

use std::collections::HashSet;

use ga_core::{Optimizer, Problem};

use crate::error::Error;
use crate::manifest::ProblemEntry;
use crate::study::Study;
use crate::task::Task;

/// Every run is kept in memory, so a slip in a count must not exhaust it.
const MOST_RUNS: u64 = 5_000_000;

impl Study {
    /// Checks every solver's settings on every task, without running anything.
    ///
    /// # Errors
    /// [`Error::Invalid`], naming the first fault.
    pub fn validate(&self) -> Result<(), Error> {
        self.checked_batch_widths().map(drop)
    }

    /// Checks the study. That makes each problem, so it also tells how many points each likes in a batch.
    pub(crate) fn checked_batch_widths(&self) -> Result<Vec<usize>, Error> {
        self.check_run_count()?;
        check_unique("problem", self.tasks.iter().map(|task| &task.entry.name))?;
        check_unique("solver", self.solvers.iter().map(|solver| &solver.entry.name))?;
        let mut widths = Vec::new();
        for Task { entry, make, .. } in &self.tasks {
            check_target(entry)?;
            let problem = make().map_err(|cause| Error::Invalid(format!("{}: {cause}", entry.name)))?;
            // Making an optimiser checks the space, the budget and the solver's settings.
            for solver in &self.solvers {
                Optimizer::new(&*problem, (solver.make)(entry.population), entry.evaluations, 0)
                    .map_err(|cause| Error::Invalid(format!("{} on {}: {cause}", solver.entry.name, entry.name)))?;
            }
            widths.push(problem.preferred_batch().max(1));
        }
        Ok(widths)
    }

    fn check_run_count(&self) -> Result<(), Error> {
        let runs_per_solver: u64 = self.tasks.iter().map(|task| u64::from(task.runs)).sum();
        let runs = runs_per_solver.saturating_mul(self.solvers.len() as u64);
        if !(1..=MOST_RUNS).contains(&runs) {
            return Err(Error::Invalid(format!("the study has {runs} runs, but needs from 1 to {MOST_RUNS}")));
        }
        Ok(())
    }
}

fn check_unique<'a>(what: &str, names: impl Iterator<Item = &'a String>) -> Result<(), Error> {
    let mut seen = HashSet::new();
    for name in names {
        if !seen.insert(name) {
            return Err(Error::Invalid(format!("the {what} {name:?} is listed twice")));
        }
    }
    Ok(())
}

fn check_target(problem: &ProblemEntry) -> Result<(), Error> {
    let (Some(best), Some(target)) = (problem.best_known, problem.target) else { return Ok(()) };
    if best.is_finite() && target.is_finite() && best <= target {
        return Ok(());
    }
    Err(Error::Invalid(format!("{} needs a finite target, no lower than its best known value", problem.name)))
}
