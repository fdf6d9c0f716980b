//! What the truss carries.

use serde::{Deserialize, Serialize};

use super::actions::{LineLoad, Misfit, PointLoad, Settlement, Temperature};
use super::factors;
use super::id::Id;
use super::setters::{adders, setters};

/// Loads that act together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "LoadCaseEntry", deny_unknown_fields)]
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
    /// The forces at points between the nodes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub point_loads: Vec<PointLoad>,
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
        Self { name: name.into(), ..Self::default() }
    }

    /// The components of each force at a node or on a member.
    pub fn forces(&self) -> impl Iterator<Item = &Vec<f64>> {
        let at_nodes = self.loads.iter().map(|load| &load.force);
        let spread = self.line_loads.iter().map(|load| &load.force);
        at_nodes.chain(spread).chain(self.point_loads.iter().map(|load| &load.force))
    }

    setters! { with_self_weight => self_weight: bool }

    adders! {
        with_loads => loads: Load,
        with_line_loads => line_loads: LineLoad,
        with_point_loads => point_loads: PointLoad,
    }
}

/// A force at a node.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "LoadEntry", deny_unknown_fields)]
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

    setters! { with_purpose => purpose: impl Into<String> }
}

/// A mass that vibrates with a node. It is no load.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "MassEntry", deny_unknown_fields)]
pub struct Mass {
    /// The node.
    pub node: Id,
    /// The mass.
    pub mass: f64,
}
