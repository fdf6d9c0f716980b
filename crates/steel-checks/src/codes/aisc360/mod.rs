//! AISC 360: members under axial force, bending and shear, by either of its methods. The two differ only in their factors.

mod angle;
mod factors;
mod flexure;
mod interaction;
mod shear;
mod shear_lag;
mod slenderness;
mod walls;

use std::f64::consts::PI;

pub(super) use factors::imperfection;
use factors::{RUPTURE_FACTOR, RUPTURE_SAFETY, YIELDING_FACTOR, YIELDING_SAFETY};
pub(crate) use interaction::Bending;
pub(super) use shear_lag::{covers_ends, effective_ultimate_stress};
pub(super) use slenderness::Mode;

use super::standard::{BendingRules, Checked, Clause, Member, Standard};
use crate::check::Check;
use crate::error::Objection;
use crate::working::Working;

pub(super) static LRFD: Standard = standard::<false>("AISC360", "ANSI/AISC 360-16, by LRFD");
pub(super) static ASD: Standard = standard::<true>("AISC360-ASD", "ANSI/AISC 360-16, by ASD");

/// Up to this `Fy / Fe`, buckling is inelastic (E3).
const INELASTIC_UP_TO: f64 = 2.25;

const fn standard<const IS_ASD: bool>(name: &'static str, edition: &'static str) -> Standard {
    Standard {
        name,
        edition,
        clauses: const {
            &[
                Clause::in_tension(Check::Aisc360Yield, yielding::<IS_ASD>),
                Clause::in_tension(Check::Aisc360Rupture, rupture::<IS_ASD>),
                Clause::in_compression(Check::Aisc360Buckling, |member, working| {
                    buckling::<IS_ASD>(member, Mode::Flexural, working)
                }),
                Clause::in_compression(Check::Aisc360TorsionalBuckling, |member, working| {
                    buckling::<IS_ASD>(member, Mode::Torsional, working)
                }),
                Clause::in_compression(Check::Aisc360AngleBuckling, |member, working| {
                    buckling::<IS_ASD>(member, Mode::WebAngle, working)
                }),
            ]
        },
        is_slender: walls::is_slender,
        covers: walls::covers,
        area_alone: Err(Objection::WallsUnknown),
        covers_ends,
        needs_ultimate_stress: true,
        reduces_thick_walls: false,
        bending: BendingRules::Aisc360 { is_asd: IS_ASD },
        imperfection: imperfection(IS_ASD),
    }
}

/// D2.
fn yielding<const IS_ASD: bool>(member: &Member<'_>, working: &mut Working) -> Checked {
    let stress = if IS_ASD {
        working.stress("allowable stress = Fy / 1.67", member.yield_stress / YIELDING_SAFETY)
    } else {
        working.stress("allowable stress = 0.9 Fy", YIELDING_FACTOR * member.yield_stress)
    };
    Ok(Some(member.allowing(stress)))
}

/// D2.
fn rupture<const IS_ASD: bool>(member: &Member<'_>, working: &mut Working) -> Checked {
    Ok(effective_ultimate_stress(member, working)?.map(|stress| {
        member.allowing(if IS_ASD {
            working.stress("allowable stress = (Ae / A) Fu / 2", stress / RUPTURE_SAFETY)
        } else {
            working.stress("allowable stress = 0.75 (Ae / A) Fu", RUPTURE_FACTOR * stress)
        })
    }))
}

/// E3 and E7, for the slenderness of one mode.
fn buckling<const IS_ASD: bool>(member: &Member<'_>, mode: Mode, working: &mut Working) -> Checked {
    let Some(slenderness) = mode.slenderness(member, working)? else { return Ok(None) };
    let yield_stress = member.yield_stress;
    let elastic_stress = working.stress("Fe = π² E / s²", member.steel.modulus * (PI / slenderness).powi(2));
    let (formula, factor, stress) = if yield_stress <= INELASTIC_UP_TO * elastic_stress {
        ("Fcr = 0.658^(Fy / Fe) Fy", libm::pow(0.658, yield_stress / elastic_stress), yield_stress)
    } else {
        ("Fcr = 0.877 Fe", 0.877, elastic_stress)
    };
    let critical_stress = working.stress(formula, factor * stress);
    let share = working.ratio("Ae / A, by E7", walls::effective_share(member, critical_stress));
    let stress = if IS_ASD {
        working.stress("allowable stress = (Ae / A) Fcr / 1.67", share * critical_stress / YIELDING_SAFETY)
    } else {
        working.stress("allowable stress = 0.9 (Ae / A) Fcr", YIELDING_FACTOR * factor * stress * share)
    };
    Ok(Some(member.allowing(stress)))
}
