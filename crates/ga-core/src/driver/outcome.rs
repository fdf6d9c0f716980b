use serde::{Deserialize, Serialize};

use super::agreement::Agreement;
use crate::space::Evaluation;

/// The best feasible point ever evaluated or, if there was none, the least violating one.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// The variables' values.
    pub x: Vec<f64>,
    /// The raw values there, without any penalty.
    pub evaluation: Evaluation,
    /// Whether every constraint is met.
    pub feasible: bool,
    /// The largest violation; infinite if a value is not finite.
    pub max_violation: f64,
    /// The evaluation, counted from 1, that found it; 0 for one made before the run.
    pub found_at: u64,
}

/// A feasible point better than all before it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Improvement {
    /// The evaluation, counted from 1, that found it; 0 for one made before the run.
    pub evaluations: u64,
    /// Its objective.
    pub objective: f64,
}

/// Why a run ended. It says nothing of whether the result is feasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StopReason {
    /// The budget is spent.
    Budget,
    /// The algorithm expects no gain from more search. If it makes independent starts, they agree.
    Converged,
    /// The time limit passed.
    Time,
    /// A feasible point reached the target.
    Target,
    /// The best point stopped improving.
    Stagnation,
    /// The caller's callback asked for it.
    Callback,
    /// The algorithm gave up before its independent starts agreed, so a longer search may find better.
    Unconfirmed,
}

impl std::fmt::Display for StopReason {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Budget => "budget",
            Self::Converged => "converged",
            Self::Time => "time",
            Self::Target => "target",
            Self::Stagnation => "stagnation",
            Self::Callback => "callback",
            Self::Unconfirmed => "unconfirmed",
        })
    }
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The result.
    pub best: Solution,
    /// Everything charged to the budget.
    pub evaluations: u64,
    /// The part of `evaluations` that was sensitivity analyses.
    pub gradient_evaluations: u64,
    /// Why it ended.
    pub stop_reason: StopReason,
    /// How far its independent starts agree, if the algorithm makes any.
    pub agreement: Option<Agreement>,
}

/// Where a run stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// Everything charged to the budget so far.
    pub evaluations: u64,
    /// The part of `evaluations` that was sensitivity analyses.
    pub gradient_evaluations: u64,
    /// The most that may be charged.
    pub budget: u64,
    /// The objective of the best feasible point, if there is one.
    pub best_objective: Option<f64>,
    /// The evaluation that found the best point, feasible or not.
    pub found_at: u64,
}
