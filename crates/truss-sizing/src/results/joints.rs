//! The results of a design's welded joints, as plain data.

use serde::Serialize;
use steel_checks::joint::Mode;
use truss_io::Id;

use super::working::WorkedStep;

/// One joint. It has passed only if its utilisation is given and at most 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct JointResult {
    /// Its node.
    pub node: Id,
    /// `T`, `Y`, `X`, `K`, `N` or `KT`, in the case that governs. For one that the rules do not cover, `bearing`,
    /// `knee`, `kink`, `splice`, `space` or `other`.
    #[serde(rename = "type")]
    pub kind: String,
    /// From the chord's axis to where the braces' axes meet. It is positive away from the braces.
    pub eccentricity: Option<f64>,
    /// The least gap between two braces, along the chord's face. It is negative for an overlap.
    pub gap: Option<f64>,
    /// The greatest share of a brace's footprint that lies on another.
    pub overlap: Option<f64>,
    /// Whether the seam that an overlap hides must be welded.
    pub weld_hidden_seam: bool,
    /// How it comes nearest to failing.
    pub mode: Option<Mode>,
    /// The case or combination that governs.
    pub case: Option<String>,
    /// Above 1 if it fails or is out of range. A joint that needs its own design has one only then.
    pub utilization: Option<f64>,
    /// Where the chord ends, changes its section or turns a little: the utilisation if it ran straight on.
    pub if_running_on: Option<f64>,
    /// The rule of the range that it breaks, if any.
    pub broken_rule: Option<String>,
    /// Why it needs its own design, if it does.
    pub own_design: Option<String>,
    /// The chord, if the joint is checked.
    #[serde(skip)]
    pub chord: Option<JointMember>,
    /// The braces, if the joint is checked.
    #[serde(skip)]
    pub braces: Vec<JointMember>,
    /// The brace that the governing check is of, unless that is one of the chord.
    #[serde(skip)]
    pub governing_brace: Option<Id>,
    /// That check, worked out line by line.
    #[serde(skip)]
    pub working: Vec<WorkedStep>,
}

/// A member as it meets a joint.
#[derive(Clone, Debug, PartialEq)]
pub struct JointMember {
    /// Its label.
    pub id: Id,
    /// Its section's name.
    pub section: String,
    /// `hot-finished` or `cold-formed`.
    pub finish: &'static str,
    /// Its outside dimension in the plane of the truss.
    pub depth: f64,
    /// In radians from the chord. It is negative on the far face.
    pub angle: f64,
    /// Whether it lies on another brace.
    pub is_on_top: bool,
}

impl JointResult {
    /// A joint of this kind, with no results yet.
    pub(crate) fn new(node: Id, kind: &str) -> Self {
        Self {
            node,
            kind: kind.into(),
            eccentricity: None,
            gap: None,
            overlap: None,
            weld_hidden_seam: false,
            mode: None,
            case: None,
            utilization: None,
            if_running_on: None,
            broken_rule: None,
            own_design: None,
            chord: None,
            braces: Vec::new(),
            governing_brace: None,
            working: Vec::new(),
        }
    }

    /// Whether it has been checked in full, and holds.
    pub fn passes(&self) -> bool {
        self.utilization.is_some_and(|utilization| utilization <= 1.0)
    }
}
