//! AISC 360, by load and resistance factor design: members without slender walls under axial force.

use std::f64::consts::PI;

use super::standard::{Clause, Member, Standard, Steel, has_slender_walls};
use crate::check::{Check, Side};
use crate::error::Objection;
use crate::section::Section;
use crate::wall::{Wall, exceeds};
use crate::working::Working;

pub(super) static STANDARD: Standard = Standard {
    name: "AISC360",
    clauses: &[
        Clause { check: Check::Aisc360Yield, side: Side::Tension, allowable_stress: yielding },
        Clause { check: Check::Aisc360Rupture, side: Side::Tension, allowable_stress: rupture },
        Clause { check: Check::Aisc360Buckling, side: Side::Compression, allowable_stress: flexural_buckling },
    ],
    covers,
    area_alone: Err(Objection::WallsUnknown),
    needs_ultimate_stress: true,
};

/// The resistance factors `φ`.
const YIELDING_FACTOR: f64 = 0.9;
const RUPTURE_FACTOR: f64 = 0.75;
const COMPRESSION_FACTOR: f64 = 0.9;
/// Up to this `Fy / Fe`, buckling is inelastic (E3).
const INELASTIC_UP_TO: f64 = 2.25;

fn covers(section: &Section, steel: &Steel) -> Result<(), Objection> {
    let modulus_over_yield = steel.modulus / steel.yield_stress;
    let root = modulus_over_yield.sqrt();
    // Table B4.1a.
    let is_slender = |wall| match wall {
        Wall::Round(ratio) => exceeds(ratio, 0.11 * modulus_over_yield),
        Wall::Flat(ratio) => exceeds(ratio, 1.4 * root),
        Wall::Web(ratio) => exceeds(ratio, 1.49 * root),
        Wall::Flange { whole, .. } => exceeds(whole, 0.56 * root),
        Wall::Stem(ratio) => exceeds(ratio, 0.75 * root),
        Wall::Legs { longer, .. } => exceeds(longer, 0.45 * root),
    };
    match has_slender_walls(section, is_slender, section.stated.slender) {
        None => Err(Objection::WallsUnknown),
        Some(true) => Err(Objection::SlenderWalls),
        Some(false) => Ok(()),
    }
}

/// D2.
fn yielding(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    Some(working.stress("allowable stress = 0.9 Fy", YIELDING_FACTOR * member.steel.yield_stress))
}

/// D2.
fn rupture(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    let stress = RUPTURE_FACTOR * member.steel.net_ultimate_stress?;
    Some(working.stress("allowable stress = 0.75 (Ae / A) Fu", stress))
}

/// E3.
fn flexural_buckling(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    let Steel { modulus, yield_stress, .. } = *member.steel;
    let elastic_stress = modulus * (PI / member.slenderness(working)).powi(2);
    working.stress("Fe = π² E / s²", elastic_stress);
    if yield_stress <= INELASTIC_UP_TO * elastic_stress {
        let stress = COMPRESSION_FACTOR * libm::pow(0.658, yield_stress / elastic_stress) * yield_stress;
        Some(working.stress("allowable stress = 0.9 · 0.658^(Fy / Fe) Fy", stress))
    } else {
        Some(working.stress("allowable stress = 0.9 · 0.877 Fe", COMPRESSION_FACTOR * 0.877 * elastic_stress))
    }
}
