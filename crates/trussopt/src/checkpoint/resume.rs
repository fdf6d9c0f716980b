//! Decides, for each saved run, whether its private state still holds.
//!
//! Another build may have another solver, other lists of sections or a corrected check. So nothing that was saved
//! is taken on trust: the best design is evaluated again before it can be called feasible.

use ga_core::{Evaluation, Optimizer, Problem};
use truss_sizing::{Model, SizingProblem};

use super::body::SavedRun;
use super::record::BestDesign;
use crate::error::Error;
use crate::run::{Run, Settings, problem, seed_to_go_on};

/// Two masses within this share of each other differ only by rounding.
const SAME_MASS: f64 = 1e-9;

pub(super) fn resume(model: &Model, settings: &Settings, saved: Vec<SavedRun>) -> Result<Vec<Run>, Error> {
    let mut first_problem = problem(model, None)?;
    let runs = saved.into_iter().enumerate();
    runs.map(|(index, run)| match run.stable.first_search {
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
    let SavedRun { stable: record, private } = saved;
    let first_search = record.first_search;
    let budget = settings.budget(first_search);
    let variables = record.best.iter().flat_map(|best| &best.variables).enumerate();
    let values: Vec<f64> =
        variables.map(|(index, saved)| present_value(model, index, saved.value, saved.section.as_deref())).collect();
    let best_still_holds = record.best.as_ref().is_none_or(|best| evaluates_as_saved(problem, &values, best));
    let mut handover = record.to_handover(values);
    if !best_still_holds {
        handover.finished = None;
    }
    // A run that has not begun, or has nothing left to do, loses nothing with its state.
    let is_under_way = handover.finished.is_none() && (1..budget).contains(&handover.evaluations);

    let resumed_from_best_design = record.resumed_from_best_design;
    if let Some(optimizer) = private.restore()
        && best_still_holds
        && *optimizer.space() == problem.space()
    {
        return Ok(Run { optimizer, resumed_from_best_design, first_search });
    }
    if handover.evaluations == 0 && first_search.is_none() {
        let optimizer = settings.fresh_optimizer(problem.space(), index)?;
        return Ok(Run { optimizer, resumed_from_best_design, first_search });
    }
    let seed = seed_to_go_on(settings.seed_of_run(index), handover.evaluations);
    Ok(Run {
        optimizer: Optimizer::take_over(problem, settings.fresh_solver()?, budget, seed, &handover)?,
        resumed_from_best_design: resumed_from_best_design || is_under_way || !best_still_holds,
        first_search,
    })
}

/// A saved value of a variable as it is now. A section keeps its name when its list grows or its computed area changes.
pub(super) fn present_value(model: &Model, variable: usize, value: f64, section: Option<&str>) -> f64 {
    section.and_then(|section| model.value_for_section(variable, section)).unwrap_or(value)
}

fn evaluates_as_saved(problem: &mut SizingProblem, values: &[f64], saved: &BestDesign) -> bool {
    let evaluation = Evaluation::of(problem, values);
    let is_feasible = evaluation.max_violation(&problem.space()) == 0.0;
    let neither_was_analysed = evaluation.objective.is_nan() && saved.mass.is_nan();
    let has_same_mass = (evaluation.objective - saved.mass).abs() <= SAME_MASS * saved.mass;
    is_feasible == saved.feasible && (has_same_mass || neither_was_analysed)
}
