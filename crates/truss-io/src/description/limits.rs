//! Limits on the whole truss. Those on members belong to their group.

use serde::{Deserialize, Serialize};

use super::allowance::Allowance;
use super::id::Id;
use super::setters::{list_setters, setters};

/// Limits how far nodes move, either way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "DisplacementEntry", deny_unknown_fields)]
pub struct DisplacementLimit {
    /// The axes, as letters such as `xy`. Each is limited by itself.
    pub directions: String,
    /// The greatest displacement allowed.
    pub limit: Allowance,
    /// The nodes. Default: all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nodes: Option<Vec<Id>>,
    /// The combinations, or without any the load cases, in which it applies. Default: every service case.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub combinations: Option<Vec<String>>,
    /// `L` in a limit such as `L/250`. It may be left out only of a truss that spans between two supports at its ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub span: Option<f64>,
}

impl DisplacementLimit {
    /// Limits every node along these axes.
    pub fn new(directions: impl Into<String>, limit: impl Into<Allowance>) -> Self {
        Self { directions: directions.into(), limit: limit.into(), nodes: None, combinations: None, span: None }
    }

    setters! { with_span => span: f64 }

    list_setters! {
        with_nodes => nodes: impl Into<Id>,
        with_combinations => combinations: impl Into<String>,
    }
}

/// Limits a natural frequency.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "FrequencyEntry", deny_unknown_fields)]
pub struct FrequencyLimit {
    /// The mode, counted from 1.
    pub mode: usize,
    /// The least frequency allowed, in Hz.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// The greatest frequency allowed, in Hz.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
}

impl FrequencyLimit {
    /// Keeps the frequency of `mode` at or above `min`.
    pub fn new(mode: usize, min: f64) -> Self {
        Self { mode, min: Some(min), max: None }
    }
}

/// Limits how many different sections or areas some groups use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DistinctSizes {
    /// The most sizes that the groups may use.
    pub count: usize,
    /// The names of the groups. Default: every group whose size is to be chosen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub groups: Option<Vec<String>>,
}

impl DistinctSizes {
    /// At most so many among the groups whose size is to be chosen.
    pub fn new(count: usize) -> Self {
        Self { count, groups: None }
    }

    list_setters! { with_groups => groups: impl Into<String> }
}
