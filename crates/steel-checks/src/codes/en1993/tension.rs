//! The resistance in tension: 6.2.3, and EN 1993-1-8 for the ends of angles and threaded bars.

use crate::codes::standard::{Checked, Member, Steel, net_share};
use crate::error::Objection;
use crate::member::{ConnectedPart, Connection, THREADED_SHARE};
use crate::section::{Section, Shape};
use crate::working::Working;

/// For a thread that is cut into a bar (EN 1993-1-8, 3.6.1).
const CUT_THREAD: f64 = 0.85;
/// `β` of table 3.8 rises to this between pitches of 2.5 and 5 holes.
const WIDE_PITCH_FACTOR: f64 = 0.7;

pub(super) fn covers_ends(connection: Connection, section: Option<&Section>, _: &Steel) -> Result<(), Objection> {
    net_share(connection, section, 0.0)?;
    if section.and_then(Section::shape).is_some_and(|shape| connection.is_eccentric(shape)) {
        Err(Objection::EccentricConnection)
    } else if connection.is_by_one_leg() && connection.bolts == 1 && connection.edge_distance.is_none() {
        Err(Objection::ConnectionLacks("edge distance"))
    } else {
        Ok(())
    }
}

/// 6.2.3.
pub(super) fn yielding(member: &Member<'_>, working: &mut Working) -> Checked {
    Ok(Some(member.allowing(
        working.stress("allowable stress = fy / γM0", member.yield_stress / member.steel.partial_factors.gamma_m0),
    )))
}

/// 6.2.3.
pub(super) fn rupture(member: &Member<'_>, working: &mut Working) -> Checked {
    let Some(ultimate) = member.steel.net_ultimate_stress else { return Ok(None) };
    let share = match member.detailing.connection {
        None => 1.0,
        Some(Connection { part: ConnectedPart::Thread, .. }) => {
            working.ratio("Anet / A of a cut thread = 0.85 · 0.72", CUT_THREAD * THREADED_SHARE)
        }
        Some(connection) => working.ratio("Anet / A", net_share(connection, member.strut.section, 0.0)?),
    };
    let stress = 0.9 * ultimate * share / member.steel.partial_factors.gamma_m2;
    Ok(Some(member.allowing(working.stress("allowable stress = 0.9 (Anet / A) fu / γM2", stress))))
}

/// An angle, or each of two, that is connected by one leg.
struct AngleEnd {
    connection: Connection,
    /// The thickness over the area, of one angle.
    share_per_width: f64,
    /// The share of its area by which it exceeds an equal angle of the connected leg.
    surplus: f64,
}

impl AngleEnd {
    fn of(member: &Member<'_>) -> Option<Self> {
        let connection = member.detailing.connection.filter(|connection| connection.is_by_one_leg())?;
        let shape = member.shape()?;
        let [connected, other, thickness] = connection.legs(shape)?;
        let angles = if matches!(shape, Shape::DoubleAngle { .. }) { 2.0 } else { 1.0 };
        let share_per_width = angles * thickness / member.properties()?.area;
        Some(Self { connection, share_per_width, surplus: (other - connected).max(0.0) * share_per_width })
    }
}

/// EN 1993-1-8, 3.10.3.
pub(super) fn bolted_leg(member: &Member<'_>, working: &mut Working) -> Checked {
    let Some((end, ultimate)) = AngleEnd::of(member).zip(member.steel.net_ultimate_stress) else { return Ok(None) };
    let Connection { bolts: bolts @ 1.., hole: Some(hole), pitch, edge_distance, .. } = end.connection else {
        return Ok(None);
    };
    let strength = ultimate / member.steel.partial_factors.gamma_m2;
    working.length("hole d0", hole);
    if bolts == 1 {
        let edge = working.length("edge distance e2", edge_distance.unwrap_or(0.0));
        let stress = 2.0 * (edge - hole / 2.0) * end.share_per_width * strength;
        let stress = working.stress("allowable stress = 2 (e2 − d0 / 2) (t / A) fu / γM2", stress);
        return Ok(Some(member.allowing(stress)));
    }
    let net = working.ratio("Anet / A", 1.0 - end.surplus - hole * end.share_per_width);
    let close = if bolts == 2 { 0.4 } else { 0.5 };
    let widening = (pitch.unwrap_or(0.0) / (2.5 * hole) - 1.0).clamp(0.0, 1.0);
    let beta = working.ratio("β, by the bolts and their pitch", close + widening * (WIDE_PITCH_FACTOR - close));
    Ok(Some(member.allowing(working.stress("allowable stress = β (Anet / A) fu / γM2", beta * net * strength))))
}

/// EN 1993-1-8, 4.13.
pub(super) fn short_leg(member: &Member<'_>, working: &mut Working) -> Checked {
    Ok(AngleEnd::of(member).filter(|end| end.surplus > 0.0).map(|end| {
        let share = working.ratio("Aeq / A, for an equal angle of the short leg", 1.0 - end.surplus);
        let stress = share * member.yield_stress / member.steel.partial_factors.gamma_m0;
        member.allowing(working.stress("allowable stress = (Aeq / A) fy / γM0", stress))
    }))
}
