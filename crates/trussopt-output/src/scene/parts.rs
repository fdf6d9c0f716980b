//! What a picture of a truss shows.

use serde::Serialize;

/// A truss as it is to be shown, with no engineering left to do.
///
/// Every vector has two components or three, along axes whose last points up.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Scene {
    /// The name of the picture, for those who cannot see it.
    pub title: String,
    /// A line at the top.
    pub note: Option<String>,
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The members.
    pub members: Vec<Member>,
    /// If given, the truss is drawn displaced, over its outline.
    pub displacements: Option<Displacements>,
    /// Values along members, such as their moments, all drawn to one scale.
    pub diagrams: Vec<Diagram>,
    /// The loads.
    pub arrows: Vec<Arrow>,
    /// The unit of the loads.
    pub force_unit: String,
    /// What the members' colours mean.
    pub legend: Vec<LegendEntry>,
}

/// A node of a [`Scene`].
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Node {
    /// Its id in the model.
    pub label: String,
    /// Its coordinates at rest.
    pub at: Vec<f64>,
    /// The symbols of what holds it.
    pub supports: Vec<Support>,
}

/// The symbol of a support.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Support {
    /// Which symbol it is.
    pub kind: SupportKind,
    /// The direction of the symbol's axis, in either sense.
    pub along: Vec<f64>,
    /// Shown when it is pointed at.
    pub tooltip: String,
}

/// How a support holds its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum SupportKind {
    /// In every direction.
    Pin,
    /// In some directions, so that it can slide.
    Roller,
    /// Elastically.
    Spring,
}

/// A member of a [`Scene`].
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Member {
    /// Its id in the model.
    pub label: String,
    /// Its group and section, shown when it is pointed at.
    pub tooltip: String,
    /// The indices of its nodes. Rendering panics if the scene has no such node.
    pub ends: [usize; 2],
    /// Its colour, in CSS.
    pub color: &'static str,
    /// How boldly it is drawn, from 0 to 1.
    pub width: f64,
}

/// A deflected shape or a mode. A renderer magnifies it to suit the picture.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Displacements {
    /// How far each node moves.
    pub of_nodes: Vec<Vec<f64>>,
    /// Whether their size means anything. That of a mode does not.
    pub is_to_scale: bool,
}

/// A value all along one member.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Diagram {
    /// The index of the member. Rendering panics if the scene has no such member.
    pub member: usize,
    /// Shares of its length in ascending order, each with a vector as long as the value, on the side that it is drawn.
    pub ordinates: Vec<(f64, Vec<f64>)>,
}

/// A force on a node.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Arrow {
    /// The index of the node. Rendering panics if the scene has no such node.
    pub node: usize,
    /// The force.
    pub force: Vec<f64>,
}

/// One colour of the legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct LegendEntry {
    /// The colour, in CSS.
    pub color: &'static str,
    /// What it means.
    pub label: &'static str,
}
