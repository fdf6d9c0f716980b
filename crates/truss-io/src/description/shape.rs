//! Variables that move the nodes.

use serde::{Deserialize, Serialize};

use super::id::Id;
use super::setters::{adders, setters};

/// A number to be chosen, which sets some coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ShapeVariable {
    /// Its name in the results.
    pub name: String,
    /// Its least and its greatest value, in the unit of length.
    pub range: Vec<f64>,
    /// The coordinates that it sets.
    pub moves: Vec<Move>,
}

impl ShapeVariable {
    /// A variable that moves nothing yet.
    pub fn new(name: impl Into<String>, least: f64, greatest: f64) -> Self {
        Self { name: name.into(), range: vec![least, greatest], moves: Vec::new() }
    }

    adders! { with_moves => moves: Move }
}

/// Sets a coordinate to `offset + factor × value`. Where several variables move one coordinate, their terms add up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Move {
    /// The node.
    pub node: Id,
    /// `x`, `y` or `z`.
    pub axis: String,
    /// Default: 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub factor: Option<f64>,
    /// Default: 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub offset: Option<f64>,
}

impl Move {
    /// Sets the coordinate to the variable's value.
    pub fn new(node: impl Into<Id>, axis: impl Into<String>) -> Self {
        Self { node: node.into(), axis: axis.into(), factor: None, offset: None }
    }

    setters! { with_offset => offset: f64 }
}
