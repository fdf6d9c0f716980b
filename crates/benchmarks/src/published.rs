use serde::Deserialize;

/// One row of a result table in Silva (2011), as printed. The dissertation mostly truncates its figures.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Published {
    /// The benchmark's name.
    pub problem: String,
    /// The solver's name here if the method is the dissertation's own, and otherwise the name printed.
    pub algorithm: String,
    /// The table's number, such as `6.7`.
    pub table: String,
    /// The budget of one run.
    pub evaluations: Option<u64>,
    /// The best of the feasible runs.
    pub best: Option<f64>,
    /// Their median.
    pub median: Option<f64>,
    /// Their mean.
    pub mean: Option<f64>,
    /// Their standard deviation.
    pub std: Option<f64>,
    /// Their worst.
    pub worst: Option<f64>,
    /// Their number.
    pub feasible_runs: Option<u32>,
    /// The mean evaluation at which a run found its result.
    pub mean_evaluations_to_best: Option<f64>,
    /// False if the row is infeasible, garbled or the result of another problem.
    pub comparable: bool,
    /// What is known to be wrong or odd about it.
    pub note: String,
}
