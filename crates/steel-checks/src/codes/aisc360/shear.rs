//! The strength in shear: chapter G.

use super::factors::available_share;
use crate::codes::beam::Beam;
use crate::section::{Shape, Wall, exceeds};

/// In `√(E / Fy)`, the `h / tw` up to which the web of a rolled I section has `φ` = 1 and `Ω` = 1.5 (G2.1).
const STOCKY_WEB: f64 = 2.24;

/// The available strength along the height, and along the width.
pub(super) fn strengths(beam: &Beam<'_>, is_asd: bool) -> [f64; 2] {
    let (profile, modulus, yield_stress) = (beam.profile, beam.member.steel.modulus, beam.member.yield_stress);
    let (shape, root) = (profile.shape, (modulus / yield_stress).sqrt());
    let Some(plates) = shape.shear_plates() else {
        // G5, with the whole length as that over which the shear falls to 0. A bar gets the same half of its area.
        let ratio = profile.extent[0] / shape.thickness();
        let of_short = 1.6 / (beam.member.lengths.longer() / profile.extent[0] * ratio.sqrt()).sqrt();
        let critical = modulus / ratio * of_short.max(0.78 / ratio.sqrt());
        return [available_share(is_asd) * critical.min(0.6 * yield_stress) * profile.area / 2.0; 2];
    };
    plates.map(|plates| {
        let yielding = 0.6 * yield_stress * plates.area * profile.area_share;
        match shape.elements().next().map(|element| element.wall) {
            Some(Wall::Web(ratio)) if !plates.is_outstand => {
                if matches!(shape, Shape::I(_)) && !shape.is_welded() && !exceeds(ratio, STOCKY_WEB * root) {
                    return if is_asd { yielding / 1.5 } else { yielding };
                }
                available_share(is_asd) * yielding * (1.1 * root * 5.34_f64.sqrt() / ratio).min(1.0)
            }
            _ => {
                let reserve = root * if plates.is_outstand { 1.2_f64 } else { 5.0 }.sqrt() / plates.ratio;
                available_share(is_asd) * yielding * (1.1 * reserve).min(1.51 * reserve * reserve).min(1.0)
            }
        }
    })
}
