//! The stable part of a saved run.

use ga_core::{Handover, Optimizer, StopReason};
use serde::{Deserialize, Serialize};

/// Every later release must read this, so it holds no solver's types. A new field needs a default.
#[derive(Serialize, Deserialize)]
pub(super) struct RunRecord {
    evaluations: u64,
    gradient_evaluations: u64,
    /// The evaluation and the mass of each improvement.
    history: Vec<(u64, f64)>,
    pub best: Option<BestDesign>,
    /// Whether the solver has ended the run. A spent budget shows in the counts.
    converged: bool,
    /// Whether it did so although its starts did not agree.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    unconfirmed: bool,
    pub resumed_from_best_design: bool,
    /// The evaluations of the first search, if the rest of this is of a second one, with large displacements.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_search: Option<u64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct BestDesign {
    pub variables: Vec<VariableValue>,
    pub mass: f64,
    pub feasible: bool,
    found_at: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct VariableValue {
    pub value: f64,
    /// The section that the value stood for, if that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub section: Option<String>,
}

impl RunRecord {
    /// `section_name` is given a variable's index and its value.
    pub fn of<A>(optimizer: &Optimizer<A>, section_name: impl Fn(usize, f64) -> Option<String>) -> Self {
        let run = optimizer.handover();
        let named = |(index, &value): (usize, &f64)| VariableValue { value, section: section_name(index, value) };
        let best = optimizer.best().map(|best| BestDesign {
            variables: best.x.iter().enumerate().map(named).collect(),
            mass: best.evaluation.objective,
            feasible: best.feasible,
            found_at: best.found_at,
        });
        Self {
            evaluations: run.evaluations,
            gradient_evaluations: run.gradient_evaluations,
            history: run.improvements,
            best,
            converged: matches!(run.finished, Some(StopReason::Converged | StopReason::Unconfirmed)),
            unconfirmed: run.finished == Some(StopReason::Unconfirmed),
            resumed_from_best_design: false,
            first_search: None,
        }
    }

    /// The run for a fresh solver to take over. `best` is its best design in the values that the variables now have.
    pub fn to_handover(&self, best: Vec<f64>) -> Handover {
        let reason = if self.unconfirmed { StopReason::Unconfirmed } else { StopReason::Converged };
        Handover {
            evaluations: self.evaluations,
            gradient_evaluations: self.gradient_evaluations,
            best,
            found_at: self.best.as_ref().map_or(0, |best| best.found_at),
            improvements: self.history.clone(),
            finished: self.converged.then_some(reason),
        }
    }
}
