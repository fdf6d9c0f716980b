//! The best design of all runs.

use ga_core::Optimizer;
use truss_sizing::{Analysis, Design, Model};

use super::search::{Search, StopReason};
use super::state::{Run, Settings};
use crate::error::Error;

/// The lightest feasible design that a search evaluated or, if there was none, the nearest to feasible.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// Its sizes, its shape and its layout.
    pub design: Design,
    /// Its results, which say whether it is feasible.
    pub analysis: Analysis,
    /// How it was found.
    pub search: Search,
}

impl Outcome {
    pub(crate) fn of(model: &Model, settings: &Settings, runs: &[Run], stop_reason: StopReason) -> Result<Self, Error> {
        let mut results: Vec<_> = runs.iter().filter_map(|run| Some((run.optimizer.best()?, run))).collect();
        // A run that was stopped in its first search may be the lightest only because nothing has verified its design.
        if runs.iter().any(|run| run.first_search.is_some()) {
            let fails = |x: &[f64]| model.design(x).is_ok_and(|design| design.fails_with_large_displacements());
            results.retain(|(best, run)| run.first_search.is_some() || !fails(&best.x));
        }
        let best = results.into_iter().min_by(|(a, _), (b, _)| {
            a.max_violation.total_cmp(&b.max_violation).then(a.evaluation.objective.total_cmp(&b.evaluation.objective))
        });
        let first_search = best.as_ref().and_then(|(_, run)| run.first_search);
        let best_run = best.map(|(_, run)| &run.optimizer);
        let best = best_run.map(Optimizer::handover).unwrap_or_default();
        let is_unconfirmed =
            stop_reason == StopReason::Converged && best.finished == Some(ga_core::StopReason::Unconfirmed);
        let has_no_design = best_run.and_then(Optimizer::best).is_some_and(|best| best.evaluation.objective.is_nan());
        let design = if has_no_design { model.fullest_design()? } else { model.design(&best.best)? };
        let mut analysis = design.analyze()?;
        if has_no_design {
            let warning = "nothing that the solver tried could stand, so this is the truss as drawn, at its greatest \
                           sizes; give it more evaluations, or use the solver memetic";
            analysis.warnings.push(warning.into());
        }
        let earlier = first_search.unwrap_or(0);
        let search = Search {
            solver: settings.solver.clone(),
            seed: settings.seed,
            runs: runs.len(),
            evaluations: runs.iter().map(Run::evaluations).sum(),
            stop_reason: if is_unconfirmed { StopReason::Unconfirmed } else { stop_reason },
            agreement: best_run.and_then(Optimizer::agreement).filter(|agreement| agreement.starts > 0),
            started_from_sized_model: settings.start.is_some() && !runs.is_empty(),
            resumed_from_best_design: runs.iter().any(|run| run.resumed_from_best_design),
            searched_with_large_displacements: first_search.is_some(),
            size_curve: Vec::new(),
            improvements: best.improvements.iter().map(|&(at, mass)| (at.saturating_add(earlier), mass)).collect(),
            evaluations_of_best_run: best.evaluations.saturating_add(earlier),
        };
        Ok(Self { design, analysis, search })
    }
}
