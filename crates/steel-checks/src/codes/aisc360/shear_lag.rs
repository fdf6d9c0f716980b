//! The effective net area in tension: B4.3 and D3.

use std::f64::consts::PI;

use crate::codes::standard::{Member, Steel, net_share};
use crate::error::Objection;
use crate::member::{ConnectedPart, Connection, THREADED_SHARE};
use crate::section::{Flanged, Section, SectionProperties, Shape, rolled};
use crate::working::Working;

/// In mm. A hole counts as 1/16 in wider than it is.
const HOLE_DAMAGE: f64 = 25.4 / 16.0;
/// From so many diameters, a slotted round tube is wholly effective.
const LONG_SLOT: f64 = 1.3;
/// An angle is connected by one leg, welded or bolted. This is the least `U` that table D3.1 lists for that.
const UNKNOWN_ANGLE: f64 = 0.6;

pub(in crate::codes) fn covers_ends(
    connection: Connection,
    section: Option<&Section>,
    steel: &Steel,
) -> Result<(), Objection> {
    effective_share(connection, section, steel, &mut Working::hidden()).map(|_| ())
}

/// `(Ae / A) Fu`, if `Fu` is known or shear lag is certain.
pub(in crate::codes) fn effective_ultimate_stress(
    member: &Member<'_>,
    working: &mut Working,
) -> Result<Option<f64>, Objection> {
    let is_angle = matches!(member.shape(), Some(Shape::Angle { .. } | Shape::DoubleAngle { .. }));
    let share = match member.detailing.connection {
        Some(connection) => effective_share(connection, member.strut.section, member.steel, working)?,
        None if is_angle && !member.steel.has_net_area_factor => {
            let ultimate = member.steel.net_ultimate_stress.unwrap_or(member.yield_stress);
            let lag = working.ratio("shear lag factor U, of an angle whose connection is not given", UNKNOWN_ANGLE);
            return Ok(Some(lag * working.stress("Fu, or Fy if that is not given", ultimate)));
        }
        None => 1.0,
    };
    Ok(member.steel.net_ultimate_stress.map(|stress| share * stress))
}

fn effective_share(
    connection: Connection,
    section: Option<&Section>,
    steel: &Steel,
    working: &mut Working,
) -> Result<f64, Objection> {
    let net = net_share(connection, section, HOLE_DAMAGE * steel.units.millimetre())?;
    let lag = match (connection.part, section.and_then(|section| section.shape().zip(section.properties))) {
        (ConnectedPart::Thread, _) => return Ok(working.ratio("Ae / A of a thread", THREADED_SHARE)),
        (ConnectedPart::Whole, _) | (_, None) => 1.0,
        (_, Some((shape, properties))) => shear_lag_factor(connection, shape, &properties)?,
    };
    Ok(working.ratio("An / A", net) * working.ratio("shear lag factor U", lag))
}

/// `U` of table D3.1.
fn shear_lag_factor(connection: Connection, shape: Shape, properties: &SectionProperties) -> Result<f64, Objection> {
    let length = connection.length().ok_or(Objection::ConnectionLacks("length or pitch"));
    // `x̄`, the width between two welds, and what so many bolts allow whatever their pitch.
    let (eccentricity, width, by_bolts) = match (connection.part, shape) {
        (_, Shape::Chs { diameter, .. }) => {
            return match length? / diameter {
                LONG_SLOT.. => Ok(1.0),
                diameters @ 1.0.. => Ok(1.0 - 1.0 / (PI * diameters)),
                _ => Err(Objection::NoRoomForConnection),
            };
        }
        (_, Shape::Shs { width, .. }) => return slotted_box(width, width, length?),
        (_, Shape::Rhs { height, width, .. }) => return slotted_box(height.max(width), height.min(width), length?),
        (ConnectedPart::Flanges, Shape::I(own)) => {
            let half =
                rolled::tee(Flanged { height: own.height / 2.0, ..own }).map_err(|_| Objection::WrongConnection)?;
            (half.centroid[1], own.width, by_flanges(own.width / own.height, connection.bolts))
        }
        (_, Shape::I(own)) => {
            let web = (own.height - 2.0 * own.flange_thickness) * own.web_thickness.powi(2);
            let half = (2.0 * own.flange_thickness * own.width.powi(2) + web) / (4.0 * properties.area);
            (half, own.height, if connection.bolts >= 4 { 0.7 } else { 0.0 })
        }
        (_, Shape::Tee(own)) => {
            (properties.centroid[1], own.width, by_flanges(own.width / (2.0 * own.height), connection.bolts))
        }
        (_, Shape::Channel(own)) => (properties.centroid[0], own.height, 0.0),
        _ => {
            let [leg, ..] = connection.legs(shape).ok_or(Objection::WrongConnection)?;
            let by_bolts = [0.0, 0.0, 0.0, 0.6, 0.8][connection.bolts.min(4) as usize];
            (properties.centroid[usize::from(!connection.holds_height(shape))], leg, by_bolts)
        }
    };
    let by_length = length.map(|length| {
        // Welds may run only along the member, which is the weaker way.
        let spread = if connection.bolts == 0 { 1.0 / (1.0 + (width / length).powi(2) / 3.0) } else { 1.0 };
        spread * (1.0 - eccentricity / length)
    });
    let factor = if by_bolts > 0.0 { by_length.unwrap_or(0.0).max(by_bolts) } else { by_length? };
    if factor > 0.0 { Ok(factor) } else { Err(Objection::NoRoomForConnection) }
}

fn by_flanges(width_over_depth: f64, bolts: u32) -> f64 {
    match bolts {
        ..3 => 0.0,
        _ if width_over_depth >= 2.0 / 3.0 => 0.9,
        _ => 0.85,
    }
}

/// The gusset is taken across the longer side, which is the weaker way.
fn slotted_box(longer: f64, shorter: f64, length: f64) -> Result<f64, Objection> {
    let eccentricity = (longer * longer + 2.0 * longer * shorter) / (4.0 * (longer + shorter));
    if length >= longer { Ok(1.0 - eccentricity / length) } else { Err(Objection::NoRoomForConnection) }
}
