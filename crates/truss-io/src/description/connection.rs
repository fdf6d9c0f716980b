use serde::{Deserialize, Serialize};

/// How a member's ends are connected. It weakens the member, and is not checked itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Connection {
    /// The part that is connected: `whole`, `leg`, `long leg`, `short leg`, `flanges`, `web`, `slot` or `thread`.
    pub by: String,
    /// The bolts in each line along the member. Default: none, so that it is welded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bolts: Option<u32>,
    /// The diameter of their holes, or the width of a slot.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hole: Option<f64>,
    /// The distance between them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pitch: Option<f64>,
    /// From a lone bolt to the toe of its leg.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edge_distance: Option<f64>,
    /// That of the welds along the member, or from its first bolt to its last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<f64>,
}

impl Connection {
    /// Welded by this part.
    pub fn new(by: impl Into<String>) -> Self {
        Self { by: by.into(), bolts: None, hole: None, pitch: None, edge_distance: None, length: None }
    }

    /// Sets [`bolts`](Self::bolts).
    #[must_use]
    pub fn with_bolts(mut self, bolts: u32) -> Self {
        self.bolts = Some(bolts);
        self
    }

    /// Sets [`hole`](Self::hole).
    #[must_use]
    pub fn with_hole(mut self, hole: f64) -> Self {
        self.hole = Some(hole);
        self
    }

    /// Sets [`pitch`](Self::pitch).
    #[must_use]
    pub fn with_pitch(mut self, pitch: f64) -> Self {
        self.pitch = Some(pitch);
        self
    }

    /// Sets [`edge_distance`](Self::edge_distance).
    #[must_use]
    pub fn with_edge_distance(mut self, edge_distance: f64) -> Self {
        self.edge_distance = Some(edge_distance);
        self
    }

    /// Sets [`length`](Self::length).
    #[must_use]
    pub fn with_length(mut self, length: f64) -> Self {
        self.length = Some(length);
        self
    }
}
