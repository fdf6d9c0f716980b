//! What a design code must provide, and what it is given to work with.

use crate::check::Check;
use crate::error::Objection;
use crate::member::{ConnectedPart, Connection, Detailing, Lengths, Side, Strut};
use crate::section::{Section, SectionProperties, Shape, Wall};
use crate::units::Conversions;
use crate::working::Working;

/// The rules of one design code.
pub(crate) struct Standard {
    pub name: &'static str,
    pub edition: &'static str,
    /// Among clauses that allow the same stress, the first is named as governing.
    pub clauses: &'static [Clause],
    /// Whether a wall buckles before it yields.
    pub is_slender: fn(Wall, &Steel) -> bool,
    /// Fails for a section that the clauses in compression do not cover.
    pub covers: fn(&Section, &Steel) -> Result<(), Objection>,
    /// Fails if the clauses do not cover a member that has only an area.
    pub area_alone: Result<(), Objection>,
    /// Fails for ends that the clauses in tension do not cover.
    pub covers_ends: fn(Connection, Option<&Section>, &Steel) -> Result<(), Objection>,
    pub needs_ultimate_stress: bool,
    /// Whether the yield stress falls with the thickness.
    pub reduces_thick_walls: bool,
    pub bending: BendingRules,
    pub imperfection: Imperfection,
}

/// The rules that a code has, or borrows, for bending and shear.
#[derive(Clone, Copy)]
pub(crate) enum BendingRules {
    En1993,
    Aisc360 { is_asd: bool },
}

/// What a code asks the analysis of a frame to assume.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Imperfection {
    /// The lean of the frame: the notional horizontal load over the vertical one.
    pub sway: f64,
    /// The factor on the members' stiffness in second-order effects. For allowable stress design it includes the 1.6
    /// by which the loads would be raised.
    pub stiffness: f64,
}

/// One check of a code.
pub(crate) struct Clause {
    pub check: Check,
    /// It applies to a member whose axial force is on this side.
    pub side: Side,
    pub utilization: fn(&Member<'_>, &mut Working) -> Checked,
}

/// A clause's utilisation, or `None` where the clause does not apply.
pub(crate) type Checked = Result<Option<Ratio>, Objection>;

/// A utilisation, with its two parts kept apart so that a search can tabulate the capacities.
#[derive(Clone, Copy)]
pub(crate) struct Ratio {
    pub demand: f64,
    pub capacity: f64,
}

impl Clause {
    pub const fn in_tension(check: Check, utilization: fn(&Member<'_>, &mut Working) -> Checked) -> Self {
        Self { check, side: Side::Tension, utilization }
    }

    pub const fn in_compression(check: Check, utilization: fn(&Member<'_>, &mut Working) -> Checked) -> Self {
        Self { check, side: Side::Compression, utilization }
    }
}

/// The material, with the factors that apply to its strengths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steel {
    pub modulus: f64,
    /// The yield stress of its grade, by which walls are classified.
    pub yield_stress: f64,
    /// The thickness up to which it has that yield stress.
    pub yield_thickness: f64,
    /// The ultimate stress times the net share of the section, if the ultimate stress is known.
    pub net_ultimate_stress: Option<f64>,
    /// Whether that share allows for the ends of the members.
    pub has_net_area_factor: bool,
    pub partial_factors: PartialFactors,
    pub units: Conversions,
}

/// A member that the code covers, under its forces.
pub(crate) struct Member<'a> {
    pub steel: &'a Steel,
    /// The magnitude of the axial force over the gross area.
    pub axial_stress: f64,
    /// The yield stress at its thickness.
    pub yield_stress: f64,
    pub strut: Strut<'a>,
    /// The lengths between restraints, before any factor.
    pub lengths: Lengths,
    pub detailing: &'a Detailing,
}

/// A single angle that may be loaded through one leg.
pub(crate) struct WebAngle {
    pub connection: Connection,
    pub shape: Shape,
    pub properties: SectionProperties,
    /// The rules for it allow for the restraint at its ends, so no factor below 1 shortens this.
    pub length: f64,
}

impl Member<'_> {
    /// The utilisation under a clause that allows this axial stress on the gross area.
    #[inline]
    pub fn allowing(&self, stress: f64) -> Ratio {
        Ratio { demand: self.axial_stress, capacity: stress }
    }

    pub fn shape(&self) -> Option<Shape> {
        self.strut.section?.shape()
    }

    pub fn properties(&self) -> Option<SectionProperties> {
        self.strut.section?.properties
    }

    /// An angle whose connection is not given gets both these rules and those of a pinned strut.
    pub fn web_angle(&self) -> Option<WebAngle> {
        let shape = self.shape().filter(|shape| matches!(shape, Shape::Angle { .. }))?;
        let connection = self.detailing.connection.unwrap_or(Connection::by(ConnectedPart::LongLeg));
        let length = self.lengths.longer().max(self.strut.lengths.longer());
        connection.is_by_one_leg().then_some(WebAngle { connection, shape, properties: self.properties()?, length })
    }

    /// Whether the rules for a web angle take the place of those for a pinned strut.
    pub fn is_known_web_angle(&self) -> bool {
        self.detailing.connection.is_some() && self.web_angle().is_some()
    }
}

/// Whether a section's walls buckle locally by its dimensions, if it has any.
pub(crate) fn has_slender_walls(
    section: &Section,
    steel: &Steel,
    is_slender: fn(Wall, &Steel) -> bool,
) -> Option<bool> {
    Some(section.shape()?.elements().any(|element| is_slender(element.wall, steel)))
}

/// The share of a section that its holes leave, if each is wider by `allowance`.
pub(crate) fn net_share(connection: Connection, section: Option<&Section>, allowance: f64) -> Result<f64, Objection> {
    let lost = connection.lost_area(section.and_then(Section::shape), allowance)?;
    let share = section.and_then(|section| section.properties).map_or(1.0, |properties| 1.0 - lost / properties.area);
    if share > 0.0 { Ok(share) } else { Err(Objection::NoRoomForConnection) }
}

/// The partial factors of EN 1993. The defaults are its recommended values: 1.25 for `γM2`, and otherwise 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PartialFactors {
    /// `γM0`, on the resistance of a cross-section.
    pub gamma_m0: f64,
    /// `γM1`, on the resistance to buckling.
    pub gamma_m1: f64,
    /// `γM2`, on the resistance to rupture.
    pub gamma_m2: f64,
    /// `γM5`, on the resistance of a joint of hollow sections.
    pub gamma_m5: f64,
}

impl Default for PartialFactors {
    fn default() -> Self {
        Self { gamma_m0: 1.0, gamma_m1: 1.0, gamma_m2: 1.25, gamma_m5: 1.0 }
    }
}
