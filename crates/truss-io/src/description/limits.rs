//! Limits on the whole truss. Those on members belong to their group.

use serde::{Deserialize, Serialize};

use super::id::Id;

/// Limits how far nodes move, either way, in every service case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "DisplacementEntry", deny_unknown_fields)]
#[non_exhaustive]
pub struct DisplacementLimit {
    /// The axes, as letters such as `xy`. Each is limited by itself.
    pub directions: String,
    /// The greatest displacement allowed.
    pub limit: f64,
    /// The nodes. Default: all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nodes: Option<Vec<Id>>,
}

impl DisplacementLimit {
    /// Limits every node along these axes.
    pub fn new(directions: impl Into<String>, limit: f64) -> Self {
        Self { directions: directions.into(), limit, nodes: None }
    }

    /// Sets [`nodes`](Self::nodes).
    #[must_use]
    pub fn with_nodes(mut self, nodes: impl IntoIterator<Item = impl Into<Id>>) -> Self {
        self.nodes = Some(nodes.into_iter().map(Into::into).collect());
        self
    }
}

/// Limits a natural frequency.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "FrequencyEntry", deny_unknown_fields)]
#[non_exhaustive]
pub struct FrequencyLimit {
    /// The mode, counted from 1.
    pub mode: usize,
    /// The least frequency allowed, in Hz.
    pub min: f64,
}

impl FrequencyLimit {
    /// Keeps the frequency of `mode` at or above `min`.
    pub fn new(mode: usize, min: f64) -> Self {
        Self { mode, min }
    }
}
