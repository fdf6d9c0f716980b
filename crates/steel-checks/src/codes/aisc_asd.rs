//! AISC's allowable stress design of 1989: members without slender walls under axial force.
//!
//! Its rules for twisting, single angles and shear lag are taken from AISC 360, as an effective slenderness or area.
//! Bending and shear follow chapters F to H of AISC 360 by ASD, with the axial resistance from here.

use std::f64::consts::PI;

use super::aisc360::{Mode, covers_ends, effective_ultimate_stress, imperfection};
use super::standard::{BendingRules, Checked, Clause, Member, Standard, Steel, has_slender_walls};
use crate::check::Check;
use crate::error::Objection;
use crate::section::{Section, Wall, exceeds};
use crate::working::Working;

pub(super) static STANDARD: Standard = Standard {
    name: "AISC-ASD",
    edition: "AISC's Specification of 1989, by allowable stress design",
    clauses: &[
        Clause::in_tension(Check::AsdYield, yielding),
        Clause::in_tension(Check::AsdRupture, rupture),
        Clause::in_compression(Check::AsdCompression, |member, working| compression(member, Mode::Flexural, working)),
        Clause::in_compression(Check::AsdCompression, |member, working| compression(member, Mode::Torsional, working)),
        Clause::in_compression(Check::AsdCompression, |member, working| compression(member, Mode::WebAngle, working)),
    ],
    is_slender,
    covers,
    // The sizing literature applies this code to areas with a fitted radius of gyration.
    area_alone: Ok(()),
    covers_ends,
    needs_ultimate_stress: false,
    reduces_thick_walls: false,
    bending: BendingRules::Aisc360 { is_asd: true },
    imperfection: imperfection(true),
};

/// Table B5.1.
fn is_slender(wall: Wall, steel: &Steel) -> bool {
    let yield_in_ksi = steel.yield_stress / steel.units.ksi;
    let root = yield_in_ksi.sqrt();
    match wall {
        Wall::Round(ratio) => exceeds(ratio, 3300.0 / yield_in_ksi),
        Wall::Flat(ratio) => exceeds(ratio, 238.0 / root),
        Wall::Web(ratio) => exceeds(ratio, 253.0 / root),
        Wall::Flange { whole, .. } => exceeds(whole, 95.0 / root),
        Wall::Stem(ratio) => exceeds(ratio, 127.0 / root),
        Wall::Leg { own, .. } => exceeds(own, 76.0 / root),
    }
}

fn covers(section: &Section, steel: &Steel) -> Result<(), Objection> {
    match [has_slender_walls(section, steel, is_slender), section.stated.slender] {
        [None, None] => Err(Objection::WallsUnknown),
        [Some(true), _] | [_, Some(true)] => Err(Objection::SlenderWalls),
        _ => Ok(()),
    }
}

/// D1, on the gross section.
fn yielding(member: &Member<'_>, working: &mut Working) -> Checked {
    Ok(Some(member.allowing(working.stress("allowable stress = 0.6 Fy", 0.6 * member.yield_stress))))
}

/// D1, on the net section.
fn rupture(member: &Member<'_>, working: &mut Working) -> Checked {
    let ultimate = effective_ultimate_stress(member, working)?;
    Ok(ultimate.map(|stress| member.allowing(working.stress("allowable stress = 0.5 (Ae / A) Fu", 0.5 * stress))))
}

/// E2. Buckling is inelastic below the slenderness `Cc`.
#[inline]
fn compression(member: &Member<'_>, mode: Mode, working: &mut Working) -> Checked {
    let Steel { modulus, yield_stress, .. } = *member.steel;
    let Some(slenderness) = mode.slenderness(member, working)? else { return Ok(None) };
    let elastic_from = working.ratio("Cc = √(2 π² E / Fy)", PI * (2.0 * modulus / yield_stress).sqrt());
    let q = working.ratio("q = s / Cc", slenderness / elastic_from);
    if q < 1.0 {
        let safety_factor = 5.0 / 3.0 + 3.0 * q / 8.0 - q * q * q / 8.0;
        let stress = yield_stress * (1.0 - 0.5 * q * q) / safety_factor;
        Ok(Some(
            member.allowing(working.stress("allowable stress = Fy (1 − q² / 2) / (5/3 + 3 q / 8 − q³ / 8)", stress)),
        ))
    } else {
        let stress = 12.0 * PI * PI * modulus / (23.0 * slenderness * slenderness);
        Ok(Some(member.allowing(working.stress("allowable stress = 12 π² E / (23 s²)", stress))))
    }
}
