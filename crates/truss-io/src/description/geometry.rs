//! Where the nodes are, what joins them and what holds them.

use serde::{Deserialize, Serialize};

use super::id::Id;

/// A pinned joint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "NodeEntry", deny_unknown_fields)]
pub struct Node {
    /// Its label.
    pub id: Id,
    /// Two coordinates in a plane truss, and three in a space truss.
    pub at: Vec<f64>,
}

impl Node {
    /// A node at these coordinates.
    pub fn new(id: impl Into<Id>, at: impl Into<Vec<f64>>) -> Self {
        Self { id: id.into(), at: at.into() }
    }
}

/// Holds a node along some axes, along another direction, by springs, or in several of these ways.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "SupportEntry", deny_unknown_fields)]
pub struct Support {
    /// The node.
    pub node: Id,
    /// The axes, as letters such as `xy`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub fix: String,
    /// A direction in which it is held, as a vector of any length: a roller on an incline.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub normal: Option<Vec<f64>>,
    /// The stiffness along each axis, as a force for each unit of length; 0 where there is no spring.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub springs: Option<Vec<f64>>,
}

impl Support {
    /// Holds `node` along the axes named in `fix`, which may be empty.
    pub fn new(node: impl Into<Id>, fix: impl Into<String>) -> Self {
        Self { node: node.into(), fix: fix.into(), normal: None, springs: None }
    }
}

/// A straight bar between two nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "MemberEntry", deny_unknown_fields)]
pub struct Member {
    /// Its label.
    pub id: Id,
    /// Its two ends.
    pub nodes: Vec<Id>,
    /// The name of the group that gives its material, size and checks.
    pub group: String,
}

impl Member {
    /// A member from one node to another.
    pub fn new(id: impl Into<Id>, from: impl Into<Id>, to: impl Into<Id>, group: impl Into<String>) -> Self {
        Self { id: id.into(), nodes: vec![from.into(), to.into()], group: group.into() }
    }
}
