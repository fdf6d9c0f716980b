//! EN 1993-1-1: members of classes 1 to 3 under axial force.

use std::f64::consts::PI;

use super::standard::{Clause, Member, Standard, Steel, has_slender_walls};
use crate::check::{Check, Side};
use crate::error::Objection;
use crate::section::{BucklingCurve, Section};
use crate::shape::Shape;
use crate::wall::{Wall, exceeds};
use crate::working::Working;

pub(super) static STANDARD: Standard = Standard {
    name: "EN1993",
    clauses: &[
        Clause { check: Check::En1993Yield, side: Side::Tension, allowable_stress: yielding },
        Clause { check: Check::En1993Rupture, side: Side::Tension, allowable_stress: rupture },
        Clause { check: Check::En1993Compression, side: Side::Compression, allowable_stress: yielding },
        Clause { check: Check::En1993Buckling, side: Side::Compression, allowable_stress: flexural_buckling },
    ],
    covers,
    area_alone: Err(Objection::ClassUnknown),
    needs_ultimate_stress: false,
};

/// The yield stress in MPa at which `ε` is 1 (table 5.2).
const REFERENCE_YIELD_STRESS: f64 = 235.0;
/// S460 in MPa, less room for the rounding of a change of units.
const HIGH_STRENGTH_STEEL: f64 = 459.5;
/// The relative slenderness up to which buckling takes nothing off the resistance (6.3.1.2).
const PLATEAU: f64 = 0.2;

fn covers(section: &Section, steel: &Steel) -> Result<(), Objection> {
    let epsilon_squared = REFERENCE_YIELD_STRESS * steel.units.megapascal / steel.yield_stress;
    let epsilon = epsilon_squared.sqrt();
    let is_class_4 = |wall| match wall {
        Wall::Round(ratio) => exceeds(ratio, 90.0 * epsilon_squared),
        Wall::Flat(ratio) | Wall::Web(ratio) => exceeds(ratio, 42.0 * epsilon),
        Wall::Flange { clear: ratio, .. } | Wall::Stem(ratio) => exceeds(ratio, 14.0 * epsilon),
        Wall::Legs { longer, mean } => exceeds(longer, 15.0 * epsilon) || exceeds(mean, 11.5 * epsilon),
    };
    match has_slender_walls(section, is_class_4, section.stated.class.map(|class| class == 4)) {
        None => Err(Objection::ClassUnknown),
        Some(true) => Err(Objection::Class4),
        Some(false) if buckling_curve(section, steel).is_none() => Err(Objection::NoBucklingCurve),
        Some(false) => Ok(()),
    }
}

/// The curve stated, or that of table 6.2 for the weaker axis. A rolled shape in S460 keeps that of the lower grades.
fn buckling_curve(section: &Section, steel: &Steel) -> Option<BucklingCurve> {
    if section.stated.curve.is_some() {
        return section.stated.curve;
    }
    Some(match section.shape()? {
        Shape::I(shape) => match steel.units.in_millimetres(shape.flange_thickness) {
            ..=40.0 if exceeds(shape.height / shape.width, 1.2) => BucklingCurve::B,
            ..=100.0 => BucklingCurve::C,
            _ => BucklingCurve::D,
        },
        Shape::Channel(_) | Shape::Tee(_) => BucklingCurve::C,
        _ if section.stated.cold_formed => BucklingCurve::C,
        Shape::Angle { .. } | Shape::DoubleAngle { .. } => BucklingCurve::B,
        _ if steel.yield_stress >= HIGH_STRENGTH_STEEL * steel.units.megapascal => BucklingCurve::A0,
        _ => BucklingCurve::A,
    })
}

/// Table 6.1.
fn imperfection_factor(curve: BucklingCurve) -> f64 {
    match curve {
        BucklingCurve::A0 => 0.13,
        BucklingCurve::A => 0.21,
        BucklingCurve::B => 0.34,
        BucklingCurve::C => 0.49,
        BucklingCurve::D => 0.76,
    }
}

/// 6.2.3 and 6.2.4.
fn yielding(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    let Steel { yield_stress, partial_factors, .. } = member.steel;
    Some(working.stress("allowable stress = fy / γM0", yield_stress / partial_factors.gamma_m0))
}

/// 6.2.3.
fn rupture(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    let stress = 0.9 * member.steel.net_ultimate_stress? / member.steel.partial_factors.gamma_m2;
    Some(working.stress("allowable stress = 0.9 (Anet / A) fu / γM2", stress))
}

/// 6.3.1.
fn flexural_buckling(member: &Member<'_>, working: &mut Working) -> Option<f64> {
    let Steel { modulus, yield_stress, partial_factors, .. } = *member.steel;
    // A section without a curve is not covered and never comes here. If it did, the worst curve would be safe.
    let curve = member.section.and_then(|section| buckling_curve(section, member.steel)).unwrap_or(BucklingCurve::D);

    let lambda = member.slenderness(working) / (PI * (modulus / yield_stress).sqrt());
    working.ratio("relative slenderness λ = s / (π √(E / fy))", lambda);
    let alpha = working.ratio("imperfection factor α", imperfection_factor(curve));
    let phi = 0.5 * (1.0 + alpha * (lambda - PLATEAU) + lambda * lambda);
    working.ratio("Φ = 0.5 (1 + α (λ − 0.2) + λ²)", phi);
    let chi = if lambda <= PLATEAU { 1.0 } else { 1.0 / (phi + (phi * phi - lambda * lambda).sqrt()) };
    working.ratio("χ = 1 / (Φ + √(Φ² − λ²)), at most 1", chi);
    Some(working.stress("allowable stress = χ fy / γM1", chi * yield_stress / partial_factors.gamma_m1))
}
