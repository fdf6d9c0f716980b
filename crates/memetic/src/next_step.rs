use serde::{Deserialize, Serialize};

/// What a local method wants from the descent that runs it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum NextStep {
    /// Get the sensitivities at the method's centre.
    Differentiate,
    /// Evaluate these genes.
    Evaluate(Vec<Vec<f64>>),
    Finish,
}
