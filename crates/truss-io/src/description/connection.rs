use serde::{Deserialize, Serialize};

use super::setters::setters;

/// How a member's ends are connected. It weakens the member, and is not checked itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Connection {
    /// The part that is connected: `whole`, `leg`, `long leg`, `short leg`, `flanges`, `web`, `slot` or `thread`.
    pub by: String,
    /// The bolts in each line along the member. Default: none, so that it is welded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bolts: Option<u32>,
    /// The diameter of the bolt holes, or the width of a slot.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hole: Option<f64>,
    /// The distance between the bolts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pitch: Option<f64>,
    /// From a lone bolt to the toe of its leg.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edge_distance: Option<f64>,
    /// The length of the welds along the member, or from its first bolt to its last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<f64>,
}

impl Connection {
    /// Welded by this part.
    pub fn new(by: impl Into<String>) -> Self {
        Self { by: by.into(), bolts: None, hole: None, pitch: None, edge_distance: None, length: None }
    }

    setters! {
        with_bolts => bolts: u32,
        with_hole => hole: f64,
        with_pitch => pitch: f64,
        with_edge_distance => edge_distance: f64,
        with_length => length: f64,
    }
}
