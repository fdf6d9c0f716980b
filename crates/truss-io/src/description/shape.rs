//! Variables that move the nodes.

use serde::{Deserialize, Serialize};

use super::id::Id;

/// A number to be chosen, which sets some coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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

    /// Adds to [`moves`](Self::moves).
    #[must_use]
    pub fn with_moves(mut self, moves: impl IntoIterator<Item = Move>) -> Self {
        self.moves.extend(moves);
        self
    }
}

/// Sets a coordinate to `offset + factor × value`. Where several variables move one coordinate, their terms add up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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

    /// Sets [`factor`](Self::factor).
    #[must_use]
    pub fn with_factor(mut self, factor: f64) -> Self {
        self.factor = Some(factor);
        self
    }

    /// Sets [`offset`](Self::offset).
    #[must_use]
    pub fn with_offset(mut self, offset: f64) -> Self {
        self.offset = Some(offset);
        self
    }
}
