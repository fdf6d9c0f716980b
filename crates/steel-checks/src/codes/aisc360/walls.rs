//! Slender elements: table B4.1a, and the effective area of E7.

use crate::codes::standard::{Member, Steel, has_slender_walls};
use crate::error::Objection;
use crate::section::{Element, Section, Shape, Wall, exceeds};

/// In `E / Fy`, the `D / t` from which a round tube is slender, and that up to which it is covered.
const SLENDER_ROUND: f64 = 0.11;
const THINNEST_ROUND: f64 = 0.45;

/// `c1` and `c2` of table E7.1.
const WEB: [f64; 2] = [0.18, 1.31];
const TUBE_WALL: [f64; 2] = [0.20, 1.38];
const OUTSTAND: [f64; 2] = [0.22, 1.49];

/// Its ratio `λ`, the limit `λr`, and the factors of a flat one.
fn limits(wall: Wall, steel: &Steel) -> (f64, f64, Option<[f64; 2]>) {
    let modulus_over_yield = steel.modulus / steel.yield_stress;
    let root = modulus_over_yield.sqrt();
    match wall {
        Wall::Round(ratio) => (ratio, SLENDER_ROUND * modulus_over_yield, None),
        Wall::Flat(ratio) => (ratio, 1.4 * root, Some(TUBE_WALL)),
        Wall::Web(ratio) => (ratio, 1.49 * root, Some(WEB)),
        Wall::Flange { whole, welded_web: None, .. } => (whole, 0.56 * root, Some(OUTSTAND)),
        Wall::Flange { whole, welded_web: Some(web), .. } => {
            let kc = (4.0 / web.sqrt()).clamp(0.35, 0.76);
            (whole, 0.64 * kc.sqrt() * root, Some(OUTSTAND))
        }
        Wall::Stem(ratio) => (ratio, 0.75 * root, Some(OUTSTAND)),
        Wall::Leg { own, .. } => (own, 0.45 * root, Some(OUTSTAND)),
    }
}

pub(super) fn is_slender(wall: Wall, steel: &Steel) -> bool {
    let (ratio, limit, _) = limits(wall, steel);
    exceeds(ratio, limit)
}

pub(super) fn covers(section: &Section, steel: &Steel) -> Result<(), Objection> {
    match (has_slender_walls(section, steel, is_slender), section.stated.slender, section.shape()) {
        (None, None, _) => Err(Objection::WallsUnknown),
        (None | Some(false), Some(true), _) => Err(Objection::SlenderWalls),
        (.., Some(Shape::Chs { diameter, thickness }))
            if diameter / thickness >= THINNEST_ROUND * steel.modulus / steel.yield_stress =>
        {
            Err(Objection::SlenderWalls)
        }
        _ => Ok(()),
    }
}

/// `Ae / A` under this stress.
pub(super) fn effective_share(member: &Member<'_>, critical_stress: f64) -> f64 {
    let Some((shape, properties)) = member.shape().zip(member.properties()) else { return 1.0 };
    let steel = member.steel;
    let lost_share = |element: Element| match limits(element.wall, steel) {
        (ratio, limit, None) if exceeds(ratio, limit) => {
            (1.0 / 3.0 - 0.038 * steel.modulus / (steel.yield_stress * ratio)).max(0.0)
        }
        (ratio, limit, Some([c1, c2])) => {
            let reserve = limit / ratio * (steel.yield_stress / critical_stress).sqrt();
            let share = if exceeds(1.0, reserve) { (1.0 - c1 * c2 * reserve) * c2 * reserve } else { 1.0 };
            element.lost_area(ratio, share) / properties.area
        }
        _ => 0.0,
    };
    1.0 - shape.elements().map(lost_share).sum::<f64>()
}
