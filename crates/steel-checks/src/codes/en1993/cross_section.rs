//! The resistance of a cross-section to axial force, moments and shear together: 6.2.5 to 6.2.10.

use std::f64::consts::PI;

use super::bending_class::Class;
use super::classification::epsilon_squared;
use super::plastic::Surface;
use crate::check::Check;
use crate::codes::beam::Beam;
use crate::codes::governing::Governing;
use crate::member::{MemberForces, greater};
use crate::section::{Shape, ShearPlates, exceeds};

/// `η` of EN 1993-1-5. It is taken as 1 in the shear area, which is the safe side of both.
const HARDENING: f64 = 1.2;
/// `kτ` of a long plate with both edges held, and with one free.
const SHEAR_BUCKLING_FACTORS: [f64; 2] = [5.34, 1.2];
/// A compression below this share of the resistance is rounding.
const ROUNDING: f64 = 1e-9;

/// The design resistances of a cross-section.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resistances {
    /// `A fy / γM0`, and the same with `Aeff`.
    axial: [f64; 2],
    /// By class, axis and sign.
    moments: [[[f64; 2]; 2]; 3],
    shears: [f64; 2],
    surface: Surface,
    /// The shares of the resistance to `My` and to `N` that the shear along the height can take.
    web_shares: [f64; 2],
    is_round: bool,
}

impl Resistances {
    /// `moments` has `W fy`, and `effective_share` is `Aeff / A`.
    pub fn new(beam: &Beam<'_>, moments: &[[[f64; 2]; 2]; 3], effective_share: f64) -> Self {
        let (profile, gamma) = (beam.profile, beam.member.steel.partial_factors.gamma_m0);
        let (areas, plates) = (shear_areas(beam), profile.shape.shear_plates());
        let shears = [0, 1].map(|axis| {
            let buckling = plates.map_or(f64::INFINITY, |plates| shear_buckling_area(beam, plates[axis]));
            (areas[axis] / gamma).min(buckling) * profile.area_share * beam.member.yield_stress / 3.0_f64.sqrt()
        });
        let web_shares = match profile.shape {
            Shape::I(plates) => {
                let of_web = (plates.height - 2.0 * plates.flange_thickness).powi(2) * plates.web_thickness / 4.0;
                [of_web / profile.plastic_moduli[0], areas[0] / profile.area].map(|share| share.min(1.0))
            }
            _ => [1.0; 2],
        };
        Self {
            axial: [1.0, effective_share].map(|share| share * profile.area * beam.member.yield_stress / gamma),
            moments: moments.map(|axes| axes.map(|signs| signs.map(|moment| moment / gamma))),
            shears,
            surface: Surface::of(profile),
            web_shares,
            is_round: profile.is_round(),
        }
    }

    /// At one station, whose forces are about the axes of the section.
    #[inline(always)]
    pub fn check(&self, class: Class, forces: &MemberForces, governing: &mut Governing) {
        let axial = self.axial[usize::from(class == Class::Slender && forces.axial < 0.0)];
        let of_class = &self.moments[class as usize];
        let moments = [of_class[0][usize::from(forces.moments[0] < 0.0)], of_class[1][0]];
        let n = forces.axial.abs() / axial;
        let m = [forces.moments[0].abs() / moments[0], forces.moments[1].abs() / moments[1]];
        let mut shears = [forces.shears[0].abs(), forces.shears[1].abs()];
        if self.is_round && shears[1] > 0.0 {
            shears = [(shears[0] * shears[0] + shears[1] * shears[1]).sqrt(), 0.0];
        }
        let v = [shears[0] / self.shears[0], shears[1] / self.shears[1]];
        let is_shell = self.is_round && class == Class::Slender;
        // Shear raises no utilisation above twice its own, and the sum is an upper bound on the rest.
        let to_beat = if 2.0 * greater(v[0], v[1]) < governing.value { governing.value } else { 0.0 };
        if n + m[0] + m[1] < to_beat && !is_shell {
            return;
        }

        let working = governing.start();
        working.force("force N", forces.axial.abs());
        working.force("NRd = A fy / γM0, with Aeff for compression in class 4", axial);
        for axis in 0..2 {
            if m[axis] > 0.0 {
                working.moment(["moment My", "moment Mz"][axis], forces.moments[axis].abs());
                working.moment(MOMENT_RESISTANCES[class as usize], moments[axis]);
            }
        }
        if is_shell && (m[0] * m[0] + m[1] * m[1]).sqrt() - forces.axial / axial > ROUNDING {
            return governing.offer(Check::NotCovered, f64::INFINITY);
        }
        let mut used = match class {
            Class::Plastic => {
                working.ratio("u, the factor by which the forces exceed 6.41", self.surface.utilization(n, m, to_beat))
            }
            _ => working.ratio("u = N / NRd + My / My,Rd + Mz / Mz,Rd", n + m[0] + m[1]),
        };
        for axis in 0..2 {
            if used > 0.0 && 2.0 * v[axis] > used {
                working.force("shear V", shears[axis]);
                working.force(SHEAR_RESISTANCE, self.shears[axis]);
                // A little axial force already needs all of the web.
                let [of_moment, of_force] = if axis == 0 { self.web_shares } else { [1.0; 2] };
                let share = (of_moment + 2.0 * n / used).min(of_force.max(of_moment));
                working.ratio("the share of the resistance that shear can take", share);
                used = working
                    .ratio("u, with that at (1 − ρ) fy and ρ = (2 V / (u VRd) − 1)²", with_shear(used, v[axis], share));
            }
        }
        governing.offer(Check::En1993Bending, used);
        for axis in 0..2 {
            if v[axis] > 0.0 {
                let working = governing.start();
                working.force("shear V", shears[axis]);
                working.force(SHEAR_RESISTANCE, self.shears[axis]);
                governing.offer(Check::En1993Shear, v[axis]);
            }
        }
    }
}

const MOMENT_RESISTANCES: [&str; 3] =
    ["class 1 or 2: MRd = Wpl fy / γM0", "elastic: MRd = Wel fy / γM0", "class 4: MRd = Weff fy / γM0"];
const SHEAR_RESISTANCE: &str = "VRd = Av fy / (√3 γM0), or less if the web buckles";

/// 6.2.8 and 6.2.10, for a utilisation `u` that is proportional to the load: `without / u = 1 − share (2 v / u − 1)²`.
#[inline]
fn with_shear(without: f64, v: f64, share: f64) -> f64 {
    let linear = 4.0 * share * v - without;
    8.0 * share * v * v / (linear + (linear * linear + 16.0 * share * (1.0 - share) * v * v).sqrt())
}

/// `Av` of the dimensions, along the height and along the width (6.2.6).
fn shear_areas(beam: &Beam<'_>) -> [f64; 2] {
    let profile = beam.profile;
    let area = beam.member.properties().map_or(profile.area, |properties| properties.area);
    let Some([along_height, along_width]) = profile.shape.shear_plates() else { return [2.0 * area / PI; 2] };
    let [height, width] = profile.extent;
    let beside_flanges = area - along_width.area;
    match profile.shape {
        Shape::I(plates) if profile.shape.is_welded() => [beside_flanges, width * 2.0 * plates.flange_thickness],
        Shape::I(plates) => [
            beside_flanges + (plates.web_thickness + 2.0 * plates.root_radius) * plates.flange_thickness,
            area - (height - 2.0 * plates.flange_thickness) * plates.web_thickness,
        ],
        Shape::Channel(plates) => {
            [beside_flanges + (plates.web_thickness + plates.root_radius) * plates.flange_thickness, along_width.area]
        }
        Shape::Tee(plates) => [
            beside_flanges + (plates.web_thickness / 2.0 + plates.root_radius) * plates.flange_thickness,
            along_width.area,
        ],
        Shape::Shs { .. } | Shape::Rhs { .. } => [height, width].map(|side| area * side / (height + width)),
        // The standard gives no area for a leg, so its peak elastic stress counts.
        _ => [along_height.area / 1.5, along_width.area / 1.5],
    }
}

/// `χw hw t / γM1` of EN 1993-1-5, 5.2, without stiffeners or rigid end posts. Infinite if the plates yield first.
fn shear_buckling_area(beam: &Beam<'_>, plates: ShearPlates) -> f64 {
    let steel = beam.member.steel;
    let buckling_factor = SHEAR_BUCKLING_FACTORS[usize::from(plates.is_outstand)];
    let chi = 0.83 * 37.4 * (epsilon_squared(steel) * buckling_factor).sqrt() / plates.ratio;
    let area = match beam.profile.shape {
        Shape::I(shape) | Shape::Channel(shape) if !plates.is_outstand => plates.ratio * shape.web_thickness.powi(2),
        _ => plates.area,
    };
    if exceeds(HARDENING, chi) { chi * area / steel.partial_factors.gamma_m1 } else { f64::INFINITY }
}
