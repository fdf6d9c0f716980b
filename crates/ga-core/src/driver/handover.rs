use super::outcome::{Improvement, StopReason};

/// What outlasts a run's algorithm and space, for [`Optimizer::take_over`](crate::Optimizer::take_over).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Handover {
    /// Everything charged to the budget.
    pub evaluations: u64,
    /// The part of `evaluations` that was sensitivity analyses.
    pub gradient_evaluations: u64,
    /// The values of the best point; none if nothing has been evaluated.
    pub best: Vec<f64>,
    /// The evaluation that found the best point.
    pub found_at: u64,
    /// The evaluation and the objective of each improvement.
    pub improvements: Vec<(u64, f64)>,
    /// Why the run ended, if it has.
    pub finished: Option<StopReason>,
}

impl Handover {
    /// The history that ends with the best point, whose objective is now this.
    pub(crate) fn improvements_down_to(&self, objective: f64) -> Vec<Improvement> {
        let earlier = self.improvements.iter().filter(|&&(at, value)| at < self.found_at && value > objective);
        let all = earlier.copied().chain([(self.found_at, objective)]);
        all.map(|(evaluations, objective)| Improvement { evaluations, objective }).collect()
    }
}
