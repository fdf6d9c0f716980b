use ga_core::{Batch, Step};
use serde::{Deserialize, Serialize};

/// What a local method wants from whatever runs it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub enum NextStep {
    /// Get the sensitivities at the method's centre.
    Differentiate,
    /// Evaluate these genes.
    Evaluate(Vec<Vec<f64>>),
    /// Nothing more: the method has ended.
    #[default]
    Finish,
}

pub(crate) fn ask_to_evaluate(points: &[Vec<f64>], batch: &mut Batch) -> Step {
    for genes in points {
        batch.push(genes);
    }
    Step::Evaluate
}
