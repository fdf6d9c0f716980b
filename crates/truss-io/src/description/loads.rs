//! What the truss carries.

use serde::{Deserialize, Serialize};

use super::actions::{LineLoad, Misfit, Settlement, Temperature};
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
    /// The forces along members.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub line_loads: Vec<LineLoad>,
    /// The supports that move.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub settlements: Vec<Settlement>,
    /// The changes of temperature.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub temperatures: Vec<Temperature>,
    /// The members that do not fit.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub misfits: Vec<Misfit>,
}

impl LoadCase {
    /// A case without loads.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            self_weight: None,
            loads: Vec::new(),
            line_loads: Vec::new(),
            settlements: Vec::new(),
            temperatures: Vec::new(),
            misfits: Vec::new(),
        }
    }

    /// The components of each force at a node or along a member.
    #[doc(hidden)]
    pub fn forces(&self) -> impl Iterator<Item = &Vec<f64>> {
        self.loads.iter().map(|load| &load.force).chain(self.line_loads.iter().map(|load| &load.force))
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

    /// Adds to [`line_loads`](Self::line_loads).
    #[must_use]
    pub fn with_line_loads(mut self, line_loads: impl IntoIterator<Item = LineLoad>) -> Self {
        self.line_loads.extend(line_loads);
        self
    }

    /// Adds to [`settlements`](Self::settlements).
    #[must_use]
    pub fn with_settlements(mut self, settlements: impl IntoIterator<Item = Settlement>) -> Self {
        self.settlements.extend(settlements);
        self
    }

    /// Adds to [`temperatures`](Self::temperatures).
    #[must_use]
    pub fn with_temperatures(mut self, temperatures: impl IntoIterator<Item = Temperature>) -> Self {
        self.temperatures.extend(temperatures);
        self
    }

    /// Adds to [`misfits`](Self::misfits).
    #[must_use]
    pub fn with_misfits(mut self, misfits: impl IntoIterator<Item = Misfit>) -> Self {
        self.misfits.extend(misfits);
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
