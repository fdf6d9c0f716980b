//! A published result.

/// A published result to show beside the study's own.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reference {
    /// The problem.
    pub problem: String,
    /// The method. The row follows that of the solver with this name, if there is one.
    pub solver: String,
    /// Where it was published.
    pub source: String,
    /// Its budget. The row goes with the reading at this number of evaluations, if there is one.
    pub evaluations: Option<u64>,
    /// Its best, median, mean, standard deviation and worst.
    pub statistics: [Option<f64>; 5],
    /// Its number of feasible runs.
    pub feasible_runs: Option<u32>,
    /// Whether it is known to be infeasible, garbled or of another problem.
    pub unsound: bool,
    /// What is known to be wrong or odd about it.
    pub note: String,
}
