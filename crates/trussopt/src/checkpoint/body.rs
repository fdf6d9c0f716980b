//! What follows a checkpoint's first line. Every later release must read it, so a new field needs a default.

use serde::{Deserialize, Serialize};

use super::private::PrivateState;
use super::record::RunRecord;

#[derive(Serialize, Deserialize)]
pub(super) struct Body {
    /// A model file in JSON.
    pub model: String,
    pub solver: String,
    pub seed: u64,
    pub evaluations: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<Vec<f64>>,
    /// The section that each value of the start stood for, if any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub start_sections: Vec<Option<String>>,
    pub runs: Vec<SavedRun>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedRun {
    pub stable: RunRecord,
    #[serde(flatten)]
    pub private: PrivateState,
}
