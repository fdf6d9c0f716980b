//! Decides, for each saved run, whether its private state still holds.
//!
//! Another release may have another solver, other lists of sections or a corrected check. So nothing that was saved
//! is taken on trust: the best design is evaluated again before it can be called feasible.

use ga_core::{Evaluation, Optimizer, Problem};
use truss_sizing::{Model, SizingProblem};

use crate::checkpoint::{BestDesign, SavedRun};
use crate::error::Error;
use crate::run::{Run, Settings, problem};

/// Two masses within this share of each other differ only by rounding.
const SAME_MASS: f64 = 1e-9;

pub(crate) fn resume(model: &Model, settings: &Settings, saved: Vec<SavedRun>) -> Result<Vec<Run>, Error> {
    let mut first_problem = problem(model, None)?;
    let runs = saved.into_iter().enumerate();
    runs.map(|(index, run)| match run.record.first_search {
        None => resume_run(model, &mut first_problem, settings, index, run),
        first_search => resume_run(model, &mut problem(model, first_search)?, settings, index, run),
    })
    .collect()
}

fn resume_run(
    model: &Model,
    problem: &mut SizingProblem,
    settings: &Settings,
    index: usize,
    saved: SavedRun,
) -> Result<Run, Error> {
    let SavedRun { record, optimizer } = saved;
    let first_search = record.first_search;
    let budget = settings.budget(first_search);
    let values = record.best.as_ref().map(|best| present_values(model, best)).unwrap_or_default();
    let best_still_holds = record.best.as_ref().is_none_or(|best| evaluates_as_saved(problem, &values, best));
    let mut handover = record.to_handover(values);
    if !best_still_holds {
        handover.finished = None;
    }
    // A run that has not begun, or has nothing left to do, loses nothing with its state.
    let is_under_way = handover.finished.is_none() && (1..budget).contains(&handover.evaluations);

    if let Some(optimizer) = optimizer
        && best_still_holds
        && *optimizer.space() == problem.space()
    {
        let is_outdated = is_under_way && optimizer.algorithm().state_was_outdated();
        return Ok(Run {
            optimizer,
            resumed_from_best_design: record.resumed_from_best_design || is_outdated,
            first_search,
        });
    }
    if handover.evaluations == 0 && first_search.is_none() {
        let optimizer = settings.fresh_optimizer(problem.space(), index)?;
        return Ok(Run { optimizer, resumed_from_best_design: record.resumed_from_best_design, first_search });
    }
    let seed = settings.seed_to_go_on(index, &handover);
    Ok(Run {
        optimizer: Optimizer::take_over(problem, settings.fresh_solver()?, budget, seed, &handover)?,
        resumed_from_best_design: record.resumed_from_best_design || is_under_way || !best_still_holds,
        first_search,
    })
}

/// A section keeps its name when its list or its computed area changes.
fn present_values(model: &Model, best: &BestDesign) -> Vec<f64> {
    let values = best.variables.iter().enumerate().map(|(index, variable)| {
        let of_section = variable.section.as_deref().and_then(|section| model.value_for_section(index, section));
        of_section.unwrap_or(variable.value)
    });
    values.collect()
}

fn evaluates_as_saved(problem: &mut SizingProblem, values: &[f64], saved: &BestDesign) -> bool {
    let space = problem.space();
    let mut evaluation = Evaluation::default();
    evaluation.reset(&space);
    problem.evaluate(values, &mut evaluation);
    let is_feasible = evaluation.max_violation(&space) == 0.0;
    let neither_was_analysed = evaluation.objective.is_nan() && saved.mass.is_nan();
    let has_same_mass = (evaluation.objective - saved.mass).abs() <= SAME_MASS * saved.mass;
    is_feasible == saved.feasible && (has_same_mass || neither_was_analysed)
}
