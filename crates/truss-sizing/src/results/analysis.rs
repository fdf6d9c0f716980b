//! The results of a design, as plain data. They serialise as the program's JSON.

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};
use steel_checks::Check;
use truss_fem::Diagram;
use truss_io::{Direction, Id, Units};

use super::joints::JointResult;
use super::working::WorkedStep;

/// All results of one design, in the model's units and order. Tension is positive.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Analysis {
    /// The model's name.
    pub name: String,
    /// The units of every number.
    pub units: Units,
    /// Whether it passes: every limit holds, and the pass is not [withheld](Self::withheld).
    pub feasible: bool,
    /// The mass of the members, without added masses.
    pub mass: f64,
    /// The largest ratio of demand to capacity among all limits.
    pub max_utilization: f64,
    /// The value of each shape variable, unless the nodes are as drawn.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shape: Vec<ShapeValue>,
    /// Each group's size and worst check.
    pub groups: Vec<GroupResult>,
    /// The worst displacement in each case that limits any, each limit on a frequency or on buckling, and any failure
    /// of the linear analysis to hold.
    pub limits: Vec<LimitResult>,
    /// In Hz, up to the highest mode that has a limit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub frequencies: Vec<f64>,
    /// Each joint, if the model has them checked.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub joints: Vec<JointResult>,
    /// The combinations or, if there are none, the load cases.
    pub cases: Vec<CaseResult>,
    /// Why it cannot pass even if every limit holds, as sentences that each say what would settle it.
    pub withheld: Vec<String>,
    /// Where the model is silent and the safe side was taken, as sentences that each say what would settle it.
    pub unstated: Vec<String>,
    /// What in this design has had no check, as sentences.
    pub not_checked: Vec<String>,
    /// Reasons to doubt the model or its results.
    pub warnings: Vec<String>,
    /// What the results rest on, as sentences: whatever was assumed, the materials and the factors.
    pub assumptions: Vec<String>,
    /// The nodes that remain, where the design has them. JSON omits them, since the sized model gives them.
    #[serde(skip)]
    pub nodes: Vec<NodeGeometry>,
    /// The members that remain, which JSON omits too.
    #[serde(skip)]
    pub members: Vec<MemberGeometry>,
    #[serde(skip)]
    pub(crate) up: Direction,
    /// The part of `not_checked` that the verdict counts, as clauses such as `4 joints need their own design`.
    #[serde(skip)]
    pub(crate) counts: Vec<String>,
}

impl Analysis {
    /// The highest utilisation of the member at this index in any case, unless it has had no check.
    pub fn member_utilization(&self, member: usize) -> Option<f64> {
        let results = self.cases.iter().filter(|case| case.strength).filter_map(|case| case.members.get(member));
        results.filter_map(MemberResult::checked_utilization).reduce(f64::max)
    }
}

/// A shape variable in a design.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ShapeValue {
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: f64,
    /// The least and the greatest that it may have.
    #[serde(skip)]
    pub range: [f64; 2],
}

/// A node of the model.
#[derive(Clone, Debug, PartialEq)]
pub struct NodeGeometry {
    /// Its label.
    pub id: Id,
    /// Its coordinates.
    pub at: Vec<f64>,
    /// The directions in which it is held, such as `xy`.
    pub fix: String,
    /// The normal of its inclined roller, if it has one.
    pub normal: Option<Vec<f64>>,
    /// The stiffness of its springs along each axis, if it has any.
    pub springs: Option<Vec<f64>>,
}

impl NodeGeometry {
    /// Whether it has a support of any kind.
    pub fn is_supported(&self) -> bool {
        !self.fix.is_empty() || self.normal.is_some() || self.springs.is_some()
    }
}

/// A member of the model.
#[derive(Clone, Debug, PartialEq)]
pub struct MemberGeometry {
    /// Its label.
    pub id: Id,
    /// The indices of its nodes.
    pub ends: [usize; 2],
    /// The index of its group.
    pub group: usize,
    /// Its length.
    pub length: f64,
}

/// One group in a design.
#[derive(Clone, Debug, PartialEq)]
pub struct GroupResult {
    /// Its name.
    pub name: String,
    /// The area of each member.
    pub area: f64,
    /// The section's name, unless the group has only an area.
    pub section: Option<String>,
    /// `hot-finished` or `cold-formed`, if the section is a tube.
    pub finish: Option<&'static str>,
    /// The mass of its members.
    pub mass: f64,
    /// The worst of its checks, or 0 if it has none.
    pub utilization: f64,
    /// Whether it has had any check. If not, results show no utilisation.
    pub is_checked: bool,
    /// The check, member and case of that utilisation, unless no check applies.
    pub governing: Option<Governing>,
    /// Whether the design does without it. Its area is then 0, and its members are in no other result.
    pub removed: bool,
}

impl GroupResult {
    /// Its utilisation, unless it has had no check.
    pub fn checked_utilization(&self) -> Option<f64> {
        self.is_checked.then_some(self.utilization)
    }

    /// Its section as an order names it, such as `SHS 80x80x4 hot-finished`.
    pub fn section_with_finish(&self) -> Option<String> {
        let section = self.section.as_ref()?;
        Some(self.finish.map_or_else(|| section.clone(), |finish| format!("{section} {finish}")))
    }
}

impl Serialize for GroupResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("GroupResult", 8)?;
        fields.serialize_field("name", &self.name)?;
        fields.serialize_field("area", &self.area)?;
        fields.serialize_field("section", &self.section)?;
        fields.serialize_field("finish", &self.finish)?;
        fields.serialize_field("mass", &self.mass)?;
        fields.serialize_field("utilization", &self.checked_utilization())?;
        fields.serialize_field("governing", &self.governing)?;
        fields.serialize_field("removed", &self.removed)?;
        fields.end()
    }
}

/// The worst check of a group.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Governing {
    /// The check.
    pub check: Check,
    /// The member.
    pub member: Id,
    /// The case or combination; none for slenderness.
    pub case: Option<String>,
    /// The check, worked out line by line.
    #[serde(skip)]
    pub working: Vec<WorkedStep>,
}

/// A displacement, a frequency or a factor beside its limit.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct LimitResult {
    /// Its kind.
    pub check: Check,
    /// The node and direction, the member or the mode, in words.
    pub place: String,
    /// The case or combination; none for a frequency.
    pub case: Option<String>,
    /// The displacement, frequency or factor.
    pub value: f64,
    /// Its limit.
    pub limit: f64,
    /// Above 1 if the limit is exceeded.
    pub utilization: f64,
    /// The unit of the value and the limit.
    #[serde(skip)]
    pub unit: String,
    /// What stands before the limit when it is shown, such as `±`.
    #[serde(skip)]
    pub limit_prefix: &'static str,
}

impl LimitResult {
    /// A value that may be no more than its limit. It has no unit and no case.
    pub(crate) fn at_most(check: Check, place: impl Into<String>, value: f64, limit: f64) -> Self {
        let (place, utilization) = (place.into(), value / limit);
        Self { check, place, case: None, value, limit, utilization, unit: String::new(), limit_prefix: "≤ " }
    }

    /// A value that may be no less than its limit. It has no unit and no case.
    pub(crate) fn at_least(check: Check, place: impl Into<String>, value: f64, limit: f64) -> Self {
        Self { utilization: limit / value, limit_prefix: "≥ ", ..Self::at_most(check, place, value, limit) }
    }

    pub(crate) fn in_case(self, case: &str) -> Self {
        Self { case: Some(case.into()), ..self }
    }

    pub(crate) fn in_unit(self, unit: &str) -> Self {
        Self { unit: unit.into(), ..self }
    }
}

/// One load case or combination.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CaseResult {
    /// Its name.
    pub name: String,
    /// Whether member checks apply to it.
    pub strength: bool,
    /// Whether displacement limits apply to it.
    pub service: bool,
    /// Each node.
    pub nodes: Vec<NodeResult>,
    /// Each member.
    pub members: Vec<MemberResult>,
    /// Each member that bends, with its axes and its forces. There are none in a model that is too large to draw.
    #[serde(skip)]
    pub(crate) diagrams: Vec<(usize, [[f64; 3]; 3], Diagram)>,
    /// The forces applied, by the index of their node, without self-weight.
    #[serde(skip)]
    pub loads: Vec<(usize, [f64; 3])>,
    /// The lowest factor on its forces at which the whole truss buckles. A case that is only for service has none, and
    /// neither has one that no factor buckles.
    pub buckling_factor: Option<f64>,
    /// The shape in which it buckles, node after node.
    #[serde(skip)]
    pub(crate) buckling_mode: Vec<f64>,
    /// What becomes of it once the members turn as the truss deflects.
    pub large_displacements: LargeDisplacementResult,
}

/// The verification of one case with equilibrium in the displaced position.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct LargeDisplacementResult {
    /// 1 if the truss carries the whole load, and otherwise the share at which it snaps through or buckles.
    pub load_factor: f64,
    /// The highest utilisation of a member, a joint or a displacement limit under that load.
    pub utilization: f64,
    /// If the case was also checked with imperfections, the furthest that any put a node out of place. The other two
    /// numbers are then the worst of all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imperfection: Option<f64>,
}

/// One node in one case.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct NodeResult {
    /// Its label.
    pub id: Id,
    /// Along each axis.
    pub displacement: Vec<f64>,
    /// The force that its support exerts; 0 along free axes.
    pub reaction: Vec<f64>,
    /// In radians, where a beam runs through it: one number in a plane, anticlockwise, and three in space.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rotation: Vec<f64>,
}

/// One member in one case.
#[derive(Clone, Debug, PartialEq)]
pub struct MemberResult {
    /// Its label.
    pub id: Id,
    /// The axial force at its middle or, with point loads, the mean of those at its ends.
    pub force: f64,
    /// The load along it, towards its second node, in a model with a code. The force at its first node is greater by
    /// half of this, and that at its second less.
    pub axial_load: f64,
    /// The axial stress at its middle.
    pub stress: f64,
    /// The magnitude of its largest bending moment, with both axes combined. `None` in a model without any check of bending.
    pub moment: Option<f64>,
    /// The magnitude of its largest shear force, likewise.
    pub shear: Option<f64>,
    /// Demand over resistance, or 0 if no check applies in this case.
    pub utilization: f64,
    /// Whether its strength has a check. If not, results show no utilisation.
    pub is_checked: bool,
    /// Whether it takes tension only, and has gone slack.
    pub slack: bool,
}

impl MemberResult {
    /// Its utilisation, unless its strength has no check.
    pub fn checked_utilization(&self) -> Option<f64> {
        self.is_checked.then_some(self.utilization)
    }

    /// The least and the greatest force along it, which are those at its ends.
    pub fn force_range(&self) -> [f64; 2] {
        [-0.5, 0.5].map(|share| self.force + share * self.axial_load.abs())
    }
}

impl Serialize for MemberResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_loaded = self.axial_load != 0.0;
        let count = 4 + 2 * usize::from(self.moment.is_some()) + usize::from(is_loaded) + usize::from(self.slack);
        let mut fields = serializer.serialize_struct("MemberResult", count)?;
        fields.serialize_field("id", &self.id)?;
        fields.serialize_field("force", &self.force)?;
        fields.serialize_field("stress", &self.stress)?;
        fields.serialize_field("utilization", &self.checked_utilization())?;
        if let Some((moment, shear)) = self.moment.zip(self.shear) {
            fields.serialize_field("moment", &moment)?;
            fields.serialize_field("shear", &shear)?;
        }
        if is_loaded {
            fields.serialize_field("axial_load", &self.axial_load)?;
        }
        if self.slack {
            fields.serialize_field("slack", &true)?;
        }
        fields.end()
    }
}
