//! The effective slenderness in each mode of buckling: E3 to E6.

use crate::codes::standard::{Member, WebAngle};
use crate::error::Objection;
use crate::member::Flexure;
use crate::section::{Axis, Shape, exceeds};
use crate::working::Working;

/// In `√(E / Fy)`, the `b / t` up to which a single angle needs no check of twisting (E4, E5).
const STOCKY_LEG: f64 = 0.71;
/// E5 covers an angle up to this effective slenderness, and below this ratio of its legs.
const MOST_SLENDER_ANGLE: f64 = 200.0;
const MOST_UNEQUAL_LEGS: f64 = 1.7;
/// E6, for welded or pretensioned connectors: the `a / ri` up to which two angles act as one, and their `Ki`.
const CLOSE_CONNECTORS: f64 = 40.0;
const CONNECTOR_FACTOR: f64 = 0.5;
/// One angle between connectors may have this share of the member's slenderness (E6.2).
const PART_SLENDERNESS: f64 = 0.75;

#[derive(Clone, Copy)]
pub(in crate::codes) enum Mode {
    /// About the more slender axis.
    Flexural,
    Torsional,
    WebAngle,
}

impl Mode {
    /// `None` if the member does not buckle so.
    #[inline]
    pub fn slenderness(self, member: &Member<'_>, working: &mut Working) -> Result<Option<f64>, Objection> {
        match self {
            Self::Flexural => Ok((!member.is_known_web_angle()).then(|| flexural(member, working))),
            Self::Torsional => Ok(torsional(member, working)),
            Self::WebAngle => member.web_angle().map(|angle| web_angle(member, &angle, working)).transpose(),
        }
    }
}

#[inline]
fn flexural(member: &Member<'_>, working: &mut Working) -> f64 {
    let slenderness = member.strut.most_slender().slenderness(working);
    let Some((properties, radius)) = member.properties().and_then(|own| Some((own, own.part_radius?))) else {
        return slenderness;
    };
    let Some(spacing) = member.detailing.pack_spacing else {
        let spacing = radius * CLOSE_CONNECTORS.min(PART_SLENDERNESS * slenderness);
        working.length("connectors at most min(40, 0.75 s) ri apart", spacing);
        return slenderness;
    };
    let of_part = working.ratio("a / ri, between the connectors", spacing / radius);
    let built_up = built_up(member, member.strut.principal_slenderness(&properties)[Axis::Z as usize]);
    working.ratio("s, by E6 and at least (a / ri) / 0.75", slenderness.max(built_up).max(of_part / PART_SLENDERNESS))
}

/// E6: the slenderness about the axis that shears the connectors.
fn built_up(member: &Member<'_>, slenderness: f64) -> f64 {
    match member.detailing.pack_spacing.zip(member.properties().and_then(|properties| properties.part_radius)) {
        Some((spacing, radius)) if exceeds(spacing / radius, CLOSE_CONNECTORS) => {
            libm::hypot(slenderness, CONNECTOR_FACTOR * spacing / radius)
        }
        _ => slenderness,
    }
}

/// E4.
#[inline]
fn torsional(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    let modulus = member.steel.modulus;
    if let Shape::Angle { height, width, thickness } = member.shape()?
        && !exceeds(height.max(width) / thickness, STOCKY_LEG * (modulus / member.yield_stress).sqrt())
    {
        return None;
    }
    let [about_y, about_z] = member.strut.principal_slenderness(&member.properties()?);
    member.strut.torsional_slenderness(modulus, [about_y, built_up(member, about_z)], working)
}

/// E5. The effective slenderness allows for the eccentricity and the restraint of the ends.
fn web_angle(member: &Member<'_>, angle: &WebAngle, working: &mut Working) -> Result<f64, Objection> {
    let [connected, other, _] = angle.connection.legs(angle.shape).ok_or(Objection::WrongConnection)?;
    let axis = if angle.connection.holds_height(angle.shape) { Axis::Z } else { Axis::Y };
    let radius = angle.properties.radii()[axis as usize];
    let radius_name = "radius of gyration r, about the axis along the connected leg";
    let plain = Flexure { radius_name, radius, length: angle.length }.slenderness(working);

    let is_in_space = member.detailing.is_in_space_truss;
    let mut slenderness = match plain {
        ..=75.0 if is_in_space => working.ratio("effective s = 60 + 0.8 s", 60.0 + 0.8 * plain),
        _ if is_in_space => working.ratio("effective s = 45 + s", 45.0 + plain),
        ..=80.0 => working.ratio("effective s = 72 + 0.75 s", 72.0 + 0.75 * plain),
        _ => working.ratio("effective s = 32 + 1.25 s", 32.0 + 1.25 * plain),
    };
    if other > connected {
        let (added, least) = if is_in_space { (6.0, 0.82) } else { (4.0, 0.95) };
        slenderness += added * ((other / connected).powi(2) - 1.0);
        slenderness = slenderness.max(least * angle.length / member.strut.least_radius);
        working.ratio("effective s, raised for the short leg", slenderness);
    }
    let is_beyond =
        exceeds(slenderness, MOST_SLENDER_ANGLE) || (other / connected).max(connected / other) >= MOST_UNEQUAL_LEGS;
    if is_beyond { Err(Objection::BeyondSingleAngleRule) } else { Ok(slenderness) }
}
