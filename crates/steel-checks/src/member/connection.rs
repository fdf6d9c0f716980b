//! How a member's ends are connected, as far as that weakens the member. The connection itself is not checked.

use super::lengths::InPlane;
use crate::error::Objection;
use crate::section::Shape;

/// A leg takes a bolt if it is so many holes wide beside the other leg: an edge distance, and room for the nut.
const HOLES_IN_A_LEG: f64 = 2.0;
/// A thread leaves at least this share of a bar, from M8 up.
pub(crate) const THREADED_SHARE: f64 = 0.72;

/// The part of a section that its ends are connected by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConnectedPart {
    /// All of it, so that the force passes through its centroid.
    Whole,
    /// The longer leg of an angle. Of a double angle, the legs that are back to back.
    LongLeg,
    /// The shorter leg of an angle. Of a double angle, likewise those that are back to back.
    ShortLeg,
    /// The flanges of an I section or a tee.
    Flanges,
    /// The web of an I section or a channel.
    Web,
    /// A slot through a tube, over one gusset.
    Slot,
    /// A thread on a bar.
    Thread,
}

impl ConnectedPart {
    /// Every part by name.
    pub const NAMED: &[(&str, Self)] = &[
        ("whole", Self::Whole),
        ("leg", Self::LongLeg),
        ("long leg", Self::LongLeg),
        ("short leg", Self::ShortLeg),
        ("flanges", Self::Flanges),
        ("web", Self::Web),
        ("slot", Self::Slot),
        ("thread", Self::Thread),
    ];
}

/// How a member sits in its structure.
#[derive(Clone, Copy, Debug, Default)]
pub struct Detailing {
    /// Which dimension of its section lies in the plane.
    pub in_plane: InPlane,
    /// Without it there are no holes and no shear lag, and a single angle gets the lesser strength of a pinned strut and
    /// of one that is welded by its long leg.
    pub connection: Option<Connection>,
    /// The distance between the packs of a double angle, which must be welded or have pretensioned bolts. Default: close
    /// enough for the two to act as one.
    pub pack_spacing: Option<f64>,
    /// AISC gives a single angle more restraint in a space truss.
    pub is_in_space_truss: bool,
}

/// The ends of a member. They are welded unless they have bolts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Connection {
    /// What it is connected by.
    pub part: ConnectedPart,
    /// The number of bolts in each line along the member. They need a `hole`.
    pub bolts: u32,
    /// The diameter of the bolts' holes, or the width of the slot.
    pub hole: Option<f64>,
    /// The distance between the bolts in a line.
    pub pitch: Option<f64>,
    /// The distance from a lone bolt to the toe of its leg.
    pub edge_distance: Option<f64>,
    /// The length of the welds along the member, or from its first bolt to its last.
    pub length: Option<f64>,
}

impl Connection {
    /// Welded by this part.
    pub fn by(part: ConnectedPart) -> Self {
        Self { part, bolts: 0, hole: None, pitch: None, edge_distance: None, length: None }
    }

    pub(crate) fn is_by_one_leg(self) -> bool {
        matches!(self.part, ConnectedPart::LongLeg | ConnectedPart::ShortLeg)
    }

    pub(crate) fn length(self) -> Option<f64> {
        self.length.or(self.pitch.filter(|_| self.bolts > 1).map(|pitch| pitch * f64::from(self.bolts - 1)))
    }

    /// Whether an angle of these dimensions is connected by the leg along its height.
    pub(crate) fn holds_height(self, shape: Shape) -> bool {
        match shape {
            Shape::Angle { height, width, .. } => (height >= width) == (self.part == ConnectedPart::LongLeg),
            _ => true,
        }
    }

    /// The connected leg of an angle, the other leg, and their thickness.
    pub(crate) fn legs(self, shape: Shape) -> Option<[f64; 3]> {
        let (Shape::Angle { height, width, thickness } | Shape::DoubleAngle { height, width, thickness }) = shape
        else {
            return None;
        };
        Some(if self.holds_height(shape) { [height, width, thickness] } else { [width, height, thickness] })
    }

    /// Whether the force passes beside the centroid, where only angles have rules.
    pub(crate) fn is_eccentric(self, shape: Shape) -> bool {
        matches!((self.part, shape), (ConnectedPart::Flanges, Shape::Tee(_)) | (ConnectedPart::Web, Shape::Channel(_)))
    }

    /// The area that holes take from one cross-section, if each is wider by `allowance`. A leg or the stem of a tee has
    /// one line of bolts, and so has each outstand of a flange. A web has two.
    pub(crate) fn lost_area(self, shape: Option<Shape>, allowance: f64) -> Result<f64, Objection> {
        use ConnectedPart::{Flanges, LongLeg, ShortLeg, Slot, Thread, Web, Whole};
        let pierced = match (self.part, shape) {
            (Whole, _) if self.bolts == 0 => return Ok(0.0),
            (Thread, None | Some(Shape::Bar { .. })) => return Ok(0.0),
            (LongLeg | ShortLeg, Some(Shape::Angle { thickness, .. })) => thickness,
            (LongLeg | ShortLeg, Some(Shape::DoubleAngle { thickness, .. })) => 2.0 * thickness,
            (Whole, Some(Shape::Angle { thickness, .. })) => 2.0 * thickness,
            (Whole, Some(Shape::DoubleAngle { thickness, .. })) => 4.0 * thickness,
            (Flanges, Some(Shape::I(shape))) => 4.0 * shape.flange_thickness,
            (Flanges, Some(Shape::Tee(shape))) => 2.0 * shape.flange_thickness,
            (Web, Some(Shape::I(shape) | Shape::Channel(shape))) => 2.0 * shape.web_thickness,
            (Whole, Some(Shape::I(shape))) => 4.0 * shape.flange_thickness + 2.0 * shape.web_thickness,
            (Whole, Some(Shape::Channel(shape))) => 2.0 * (shape.flange_thickness + shape.web_thickness),
            (Whole, Some(Shape::Tee(shape))) => 2.0 * shape.flange_thickness + shape.web_thickness,
            (Whole | Slot, Some(shape)) if shape.is_hollow() => 2.0 * shape.thickness(),
            _ => return Err(Objection::WrongConnection),
        };
        if self.bolts == 0 && self.part != Slot {
            return Ok(0.0);
        }
        let hole = self.hole.ok_or(Objection::ConnectionLacks("hole"))?;
        if let Some([connected, other, thickness]) = shape.and_then(|shape| self.legs(shape)) {
            let leg = if self.part == Whole { connected.min(other) } else { connected };
            let room = (HOLES_IN_A_LEG * hole).max(self.edge_distance.unwrap_or(0.0) + hole / 2.0);
            if leg - thickness < room * (1.0 - 1e-9) {
                return Err(Objection::NoRoomForConnection);
            }
        }
        Ok(pierced * if self.part == Slot { hole } else { hole + allowance })
    }
}
