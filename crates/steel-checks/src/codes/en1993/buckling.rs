//! The resistance in compression: 6.2.4, 6.3.1 and BB.1.2.

use std::f64::consts::PI;

use super::classification::effective_share;
use crate::codes::standard::{Checked, Member, Ratio, Steel};
use crate::member::Flexure;
use crate::section::{Axis, BucklingCurve, Section, Shape, exceeds};
use crate::working::Working;

/// S460 in MPa, less room for the rounding of a change of units.
const HIGH_STRENGTH_STEEL: f64 = 459.5;
/// The relative slenderness up to which buckling takes nothing off the resistance (6.3.1.2).
const PLATEAU: f64 = 0.2;
/// Two angles act as one if their packs are at most so many of one's least radius of gyration apart (table 6.9).
const CLOSE_PACKS: f64 = 15.0;

/// The curve stated, or that of table 6.2. A section that has neither is not covered, and the worst curve is safe.
fn curve(section: Option<&Section>, axis: Axis, steel: &Steel) -> BucklingCurve {
    use BucklingCurve::{A, A0, B, C, D};
    let Some(section) = section else { return D };
    let is_s460 = steel.yield_stress >= HIGH_STRENGTH_STEEL * steel.units.megapascal;
    let ([about_y, about_z], in_s460) = match section.shape() {
        None => ([D, D], D),
        // A welded section has the same curves in every grade.
        Some(shape @ Shape::I(plates)) if shape.is_welded() => {
            let is_thin = steel.units.in_millimetres(plates.flange_thickness) <= 40.001;
            let curves = if is_thin { [B, C] } else { [C, D] };
            (curves, curves[axis as usize])
        }
        Some(Shape::I(shape)) => match steel.units.in_millimetres(shape.flange_thickness) {
            ..=40.001 if exceeds(shape.height / shape.width, 1.2) => ([A, B], A0),
            ..=100.001 => ([B, C], A),
            _ => ([D, D], C),
        },
        Some(Shape::Channel(_) | Shape::Tee(_) | Shape::Bar { .. }) => ([C, C], C),
        Some(_) if section.is_cold_formed() => ([C, C], C),
        Some(Shape::Angle { .. } | Shape::DoubleAngle { .. }) => ([B, B], B),
        Some(_) => ([A, A], A0),
    };
    section.stated.curve.unwrap_or(if is_s460 { in_s460 } else { [about_y, about_z][axis as usize] })
}

/// `α` for buckling about an axis.
pub(crate) fn imperfection_factor(section: Option<&Section>, axis: Axis, steel: &Steel) -> f64 {
    imperfection_of(curve(section, axis, steel))
}

/// Tables 6.1 and 6.3.
pub(super) fn imperfection_of(curve: BucklingCurve) -> f64 {
    match curve {
        BucklingCurve::A0 => 0.13,
        BucklingCurve::A => 0.21,
        BucklingCurve::B => 0.34,
        BucklingCurve::C => 0.49,
        BucklingCurve::D => 0.76,
    }
}

/// `χ`, for a relative slenderness and an imperfection factor.
#[inline]
pub(crate) fn reduction_factor(lambda: f64, alpha: f64, working: &mut Working) -> f64 {
    working.ratio("imperfection factor α", alpha);
    let phi = 0.5 * (1.0 + alpha * (lambda - PLATEAU) + lambda * lambda);
    working.ratio("Φ = 0.5 (1 + α (λ − 0.2) + λ²)", phi);
    let chi = if lambda <= PLATEAU { 1.0 } else { 1.0 / (phi + (phi * phi - lambda * lambda).sqrt()) };
    working.ratio("χ = 1 / (Φ + √(Φ² − λ²)), at most 1", chi)
}

/// The strength of the cross-section, from which each mode of buckling takes its share.
struct Strength<'a> {
    member: &'a Member<'a>,
    /// `None` below class 4.
    effective_share: Option<f64>,
}

impl<'a> Strength<'a> {
    fn of(member: &'a Member<'a>, working: &mut Working) -> Self {
        let share = member.strut.section.and_then(|section| effective_share(section, member.steel));
        Self { member, effective_share: share.map(|share| working.ratio("class 4: Aeff / A", share)) }
    }

    fn stress(&self) -> f64 {
        self.effective_share.unwrap_or(1.0) * self.member.yield_stress
    }

    fn relative_slenderness(&self, slenderness: f64, working: &mut Working) -> f64 {
        let formula = match self.effective_share {
            Some(_) => "relative slenderness λ = s √(Aeff / A) / (π √(E / fy))",
            None => "relative slenderness λ = s / (π √(E / fy))",
        };
        working.ratio(formula, slenderness / (PI * (self.member.steel.modulus / self.stress()).sqrt()))
    }

    fn utilization(&self, lambda: f64, axis: Axis, working: &mut Working) -> Ratio {
        let Member { steel, strut, detailing, .. } = self.member;
        let alpha = imperfection_factor(strut.section, axis, steel);
        let mut chi = reduction_factor(lambda, alpha, working);
        if let Some(radius) = self.member.properties().and_then(|properties| properties.part_radius) {
            let close = working.length("packs join the angles into one up to a spacing of 15 iv", CLOSE_PACKS * radius);
            if let Some(spacing) = detailing.pack_spacing.filter(|&spacing| exceeds(spacing, close)) {
                let between_packs = self.relative_slenderness(spacing / radius, &mut Working::hidden());
                chi *= reduction_factor(between_packs, alpha, &mut Working::hidden());
                working.ratio("χ, times that of one angle between its packs", chi);
            }
        }
        let formula = match self.effective_share {
            Some(_) => "allowable stress = χ (Aeff / A) fy / γM1",
            None => "allowable stress = χ fy / γM1",
        };
        self.member.allowing(working.stress(formula, chi * self.stress() / steel.partial_factors.gamma_m1))
    }
}

/// 6.2.4.
pub(super) fn squashing(member: &Member<'_>, working: &mut Working) -> Checked {
    let strength = Strength::of(member, working);
    let formula = match strength.effective_share {
        Some(_) => "allowable stress = (Aeff / A) fy / γM0",
        None => "allowable stress = fy / γM0",
    };
    Ok(Some(member.allowing(working.stress(formula, strength.stress() / member.steel.partial_factors.gamma_m0))))
}

/// 6.3.1.
pub(super) fn flexural(member: &Member<'_>, axis: Axis, working: &mut Working) -> Checked {
    let Some(flexure) = member.strut.flexure(axis).filter(|_| !member.is_known_web_angle()) else { return Ok(None) };
    let strength = Strength::of(member, working);
    let lambda = strength.relative_slenderness(flexure.slenderness(working), working);
    Ok(Some(strength.utilization(lambda, axis, working)))
}

/// The relative slenderness for bending alone and the stress that it allows, with `Aeff / A` if the class is 4.
pub(super) fn flexural_with(
    member: &Member<'_>,
    flexure: Flexure,
    axis: Axis,
    effective_share: Option<f64>,
) -> [f64; 2] {
    let (strength, working) = (Strength { member, effective_share }, &mut Working::hidden());
    let lambda = strength.relative_slenderness(flexure.slenderness(working), working);
    [lambda, strength.utilization(lambda, axis, working).capacity]
}

/// 6.3.1.4.
pub(super) fn torsional(member: &Member<'_>, working: &mut Working) -> Checked {
    let Some(properties) = member.properties() else { return Ok(None) };
    let mut bending = member.strut.principal_slenderness(&properties);
    if member.is_known_web_angle() {
        // BB.1.2 covers its weakest axis.
        bending[1] = 0.0;
    }
    let slenderness = member.strut.torsional_slenderness(member.steel.modulus, bending, working);
    Ok(slenderness.map(|slenderness| {
        let strength = Strength::of(member, working);
        strength.utilization(strength.relative_slenderness(slenderness, working), Axis::Z, working)
    }))
}

/// BB.1.2. The effective slenderness allows for the eccentricity and the restraint of the ends.
pub(super) fn web_angle(member: &Member<'_>, working: &mut Working) -> Checked {
    let Some(angle) = member.web_angle() else { return Ok(None) };
    let strength = Strength::of(member, working);
    let [about_y, about_z] = angle.properties.radii();
    let mut relative = |radius_name, radius| {
        let slenderness = Flexure { radius_name, radius, length: angle.length }.slenderness(working);
        strength.relative_slenderness(slenderness, working)
    };
    let weakest = relative("radius of gyration r about v-v", member.strut.least_radius);
    let along_leg = relative("radius of gyration r about y-y or z-z", about_y.min(about_z));
    let lambda = (0.35 + 0.7 * weakest).max(0.5 + 0.7 * along_leg);
    working.ratio("λ = the greater of 0.35 + 0.7 λv and 0.5 + 0.7 λy", lambda);
    Ok(Some(strength.utilization(lambda, Axis::Z, working)))
}
