//! AISC's allowable stress design of 1989: members without slender walls under axial force.

use std::f64::consts::PI;

use super::standard::{Clause, Member, Standard, Steel, has_slender_walls};
use crate::check::{Check, Side};
use crate::error::Objection;
use crate::section::Section;
use crate::shape::WallLimits;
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
    let limits = WallLimits { round: 3300.0 / yield_in_ksi, flat: 238.0 / yield_in_ksi.sqrt() };
    match has_slender_walls(section, limits, section.stated.slender) {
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
