//! What a load case may hold besides forces at the nodes. A combination's factor scales each of them.

use serde::{Deserialize, Serialize};

use super::id::Id;
use super::setters::{list_setters, setters};

/// A movement of the ground under a support.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settlement {
    /// The supported node.
    pub node: Id,
    /// Its component along each axis. A spring's far end moves by it, and an inclined roller follows its incline.
    pub displacement: Vec<f64>,
}

/// A change of temperature, in the members and the groups that it lists, or else in every member.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Temperature {
    /// The members.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub members: Option<Vec<Id>>,
    /// The names of the groups.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub groups: Option<Vec<String>>,
    /// In the degrees of the materials' `thermal_expansion`. Warming is positive.
    pub change: f64,
}

/// A member that is made too long or, as a prestress, too short.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Misfit {
    /// The member.
    pub member: Id,
    /// How much longer it is than the distance between its nodes.
    pub length: f64,
}

/// A force on a member, between its nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PointLoad {
    /// The member.
    pub member: Id,
    /// Where it acts, as a share of the length from the member's first node.
    pub at: f64,
    /// Its component along each axis.
    pub force: Vec<f64>,
}

/// A force spread along the members and the groups that it lists. Each end of a member takes half.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LineLoad {
    /// The members.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub members: Option<Vec<Id>>,
    /// The names of the groups.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub groups: Option<Vec<String>>,
    /// Its component along each axis, for each unit of length.
    pub force: Vec<f64>,
    /// Whether that length is measured on plan, as for snow. Default: no, along the member.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub projected: Option<bool>,
}

impl LineLoad {
    /// The force with these components, on no member yet.
    pub fn new(force: impl Into<Vec<f64>>) -> Self {
        Self { members: None, groups: None, force: force.into(), projected: None }
    }

    setters! { with_projected => projected: bool }

    list_setters! {
        with_members => members: impl Into<Id>,
        with_groups => groups: impl Into<String>,
    }
}
