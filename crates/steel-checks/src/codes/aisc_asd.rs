//! AISC's allowable stress design of 1989: members without slender walls under axial force.

use std::f64::consts::PI;

use super::standard::{Clause, Member, Standard, Steel, has_slender_walls};
use crate::check::{Check, Side};
use crate::error::Objection;
use crate::section::Section;
use crate::wall::{Wall, exceeds};
use crate::working::Working;

pub(super) static STANDARD: Standard = Standard {
    name: "AISC-ASD",
    clauses: &[
        Clause { check: Check::AsdYield, side: Side::Tension, allowable_stress: yielding },
        Clause { check: Check::AsdRupture, side: Side::Tension, allowable_stress: rupture },
        Clause { check: Check::AsdCompression, side: Side::Compression, allowable_stress: compression },
    ],
    covers,
    // The sizing literature applies this code to areas with a fitted radius of gyration.
    area_alone: Ok(()),
    needs_ultimate_stress: false,
};

fn covers(section: &Section, steel: &Steel) -> Result<(), Objection> {
    let yield_in_ksi = steel.yield_stress / steel.units.ksi;
    let root = yield_in_ksi.sqrt();
    // Table B5.1.
    let is_slender = |wall| match wall {
        Wall::Round(ratio) => exceeds(ratio, 3300.0 / yield_in_ksi),
        Wall::Flat(ratio) => exceeds(ratio, 238.0 / root),
        Wall::Web(ratio) => exceeds(ratio, 253.0 / root),
        Wall::Flange { whole, .. } => exceeds(whole, 95.0 / root),
        Wall::Stem(ratio) => exceeds(ratio, 127.0 / root),
        Wall::Legs { longer, .. } => exceeds(longer, 76.0 / root),
    };
    match has_slender_walls(section, is_slender, section.stated.slender) {
        None => Err(Objection::WallsUnknown),
        Some(true) => Err(Objection::SlenderWalls),
        Some(false) => Ok(()),
    }
}

/// D1, on the gross section.
fn yielding(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    Some(working.stress("allowable stress = 0.6 Fy", 0.6 * member.steel.yield_stress))
}

/// D1, on the net section.
fn rupture(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    Some(working.stress("allowable stress = 0.5 (Ae / A) Fu", 0.5 * member.steel.net_ultimate_stress?))
}

/// E2. Buckling is inelastic below the slenderness `Cc`.
fn compression(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    let Steel { modulus, yield_stress, .. } = *member.steel;
    let slenderness = member.slenderness(working);
    let elastic_from = working.ratio("Cc = √(2 π² E / Fy)", PI * (2.0 * modulus / yield_stress).sqrt());
    let q = working.ratio("q = s / Cc", slenderness / elastic_from);
    if q < 1.0 {
        let safety_factor = 5.0 / 3.0 + 3.0 * q / 8.0 - q * q * q / 8.0;
        let stress = yield_stress * (1.0 - 0.5 * q * q) / safety_factor;
        Some(working.stress("allowable stress = Fy (1 − q² / 2) / (5/3 + 3 q / 8 − q³ / 8)", stress))
    } else {
        let stress = 12.0 * PI * PI * modulus / (23.0 * slenderness * slenderness);
        Some(working.stress("allowable stress = 12 π² E / (23 s²)", stress))
    }
}
