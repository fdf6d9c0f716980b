//! How a search went, as plain data. It serialises as part of the program's JSON.

use ga_core::Agreement;
use serde::Serialize;

/// How a search went. It says nothing of whether its design is feasible.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Search {
    /// The solver's name.
    pub solver: String,
    /// The seed of the first run.
    pub seed: u64,
    /// The number of runs: 0 if every size was fixed.
    pub runs: usize,
    /// The evaluations of all runs together.
    pub evaluations: u64,
    /// Why it ended.
    pub stop_reason: StopReason,
    /// How far the independent starts of the best run agree. The genetic solvers make none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agreement: Option<Agreement>,
    /// Whether it had a [start](crate::Options::with_start). The seed alone then does not repeat the result.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub started_from_sized_model: bool,
    /// Whether a run was saved by another build and went on from its best design. The seed alone then does not
    /// repeat the result.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub resumed_from_best_design: bool,
    /// Whether the best run searched a second time, since its first design failed with large displacements.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub searched_with_large_displacements: bool,
    /// If it was [asked for](crate::Options::with_size_curve), the mass for each cap on the number of different sizes:
    /// from 1 to at most 24, and then for as many as the lightest design has.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub size_curve: Vec<CappedMass>,
    /// The evaluation and the mass of each feasible design of the best run that was lighter than all before it.
    #[serde(skip)]
    pub(crate) improvements: Vec<(u64, f64)>,
    #[serde(skip)]
    pub(crate) evaluations_of_best_run: u64,
}

/// What a cap on the number of different sizes costs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct CappedMass {
    /// The most different sizes among the open groups.
    pub count: usize,
    /// The mass of the lightest feasible design found with no more sizes, if there was any.
    pub mass: Option<f64>,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StopReason {
    /// The solver ended every run, and the independent starts of the best one agree.
    Converged,
    /// Every run ended, and at least one by spending its evaluations.
    Budget,
    /// The time limit passed.
    Time,
    /// The caller interrupted it.
    Interrupted,
    /// The solver ended every run, but the independent starts of the best one do not agree.
    Unconfirmed,
}
