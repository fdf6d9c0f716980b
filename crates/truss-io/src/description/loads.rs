//! What the truss carries.

use serde::{Deserialize, Serialize};

use super::factors;
use super::id::Id;

/// Loads that act together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "LoadCaseEntry", deny_unknown_fields)]
#[non_exhaustive]
pub struct LoadCase {
    /// The name by which combinations and results refer to it.
    pub name: String,
    /// Whether it includes the members' own weight. Default: no.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub self_weight: Option<bool>,
    /// The forces at the nodes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub loads: Vec<Load>,
}

impl LoadCase {
    /// A case without loads.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), self_weight: None, loads: Vec::new() }
    }

    /// Sets [`self_weight`](Self::self_weight).
    #[must_use]
    pub fn with_self_weight(mut self, self_weight: bool) -> Self {
        self.self_weight = Some(self_weight);
        self
    }

    /// Adds to [`loads`](Self::loads).
    #[must_use]
    pub fn with_loads(mut self, loads: impl IntoIterator<Item = Load>) -> Self {
        self.loads.extend(loads);
        self
    }
}

/// A force at a node.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "LoadEntry", deny_unknown_fields)]
#[non_exhaustive]
pub struct Load {
    /// The node.
    pub node: Id,
    /// Its component along each axis.
    pub force: Vec<f64>,
}

impl Load {
    /// The force with these components.
    pub fn new(node: impl Into<Id>, force: impl Into<Vec<f64>>) -> Self {
        Self { node: node.into(), force: force.into() }
    }
}

/// A factored sum of load cases. If there are combinations, only they are checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "CombinationEntry", deny_unknown_fields)]
#[non_exhaustive]
pub struct Combination {
    /// The name by which results refer to it.
    pub name: String,
    /// Each load case's name, with its factor.
    #[serde(with = "factors")]
    pub factors: Vec<(String, f64)>,
    /// `strength` for the member checks, `service` for the displacement limits, or `both`, the default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub purpose: Option<String>,
}

impl Combination {
    /// The sum of the named cases, each times its factor.
    pub fn new(name: impl Into<String>, factors: impl IntoIterator<Item = (impl Into<String>, f64)>) -> Self {
        Self {
            name: name.into(),
            factors: factors.into_iter().map(|(case, factor)| (case.into(), factor)).collect(),
            purpose: None,
        }
    }

    /// Sets [`purpose`](Self::purpose).
    #[must_use]
    pub fn with_purpose(mut self, purpose: impl Into<String>) -> Self {
        self.purpose = Some(purpose.into());
        self
    }
}

/// A mass that vibrates with a node. It is no load.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "MassEntry", deny_unknown_fields)]
#[non_exhaustive]
pub struct Mass {
    /// The node.
    pub node: Id,
    /// The mass.
    pub mass: f64,
}

impl Mass {
    /// This mass at `node`.
    pub fn new(node: impl Into<Id>, mass: f64) -> Self {
        Self { node: node.into(), mass }
    }
}
