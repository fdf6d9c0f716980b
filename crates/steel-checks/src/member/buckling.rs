//! How a member can buckle elastically, which is the same in every code.

use std::f64::consts::PI;

use super::lengths::{InPlane, Lengths};
use crate::section::{Axis, Section, SectionProperties};
use crate::working::Working;

/// `E / G`, for Poisson's ratio of 0.3.
pub(crate) const MODULUS_OVER_SHEAR_MODULUS: f64 = 2.6;
/// Each halves the interval around a root.
const BISECTIONS: u32 = 50;
/// An offset of the shear centre below this share of the polar radius is rounding.
const NO_OFFSET: f64 = 1e-9;

/// A member as far as its buckling goes.
#[derive(Clone, Copy)]
pub(crate) struct Strut<'a> {
    /// `None` if it has only an area.
    pub section: Option<&'a Section>,
    pub least_radius: f64,
    /// `K L`.
    pub lengths: Lengths,
    pub in_plane: InPlane,
}

/// Buckling by bending about one axis.
#[derive(Clone, Copy)]
pub(crate) struct Flexure {
    pub radius_name: &'static str,
    pub radius: f64,
    pub length: f64,
}

impl Flexure {
    /// `K L / r`.
    #[inline]
    pub fn slenderness(self, working: &mut Working) -> f64 {
        working.length(self.radius_name, self.radius);
        working.length("buckling length K L", self.length);
        working.ratio("slenderness s = K L / r", self.length / self.radius)
    }
}

impl Strut<'_> {
    pub fn length_about(&self, axis: Axis) -> f64 {
        let is_in_plane = (axis == Axis::Y) == (self.in_plane == InPlane::Height);
        if is_in_plane { self.lengths.in_plane } else { self.lengths.out_of_plane }
    }

    /// A section with one known radius, or with skew axes, has one mode, which counts as that about z-z. It takes the
    /// longer length, since a restraint in one plane does not hold it about a skew axis.
    #[inline]
    pub fn flexure(&self, axis: Axis) -> Option<Flexure> {
        let Some(radii) = self.section.and_then(|section| section.radii) else {
            return (axis == Axis::Z).then(|| self.about_z());
        };
        let radius_name = ["radius of gyration r about y-y", "radius of gyration r about z-z"][axis as usize];
        Some(Flexure { radius_name, radius: radii[axis as usize], length: self.length_about(axis) })
    }

    #[inline]
    fn about_z(&self) -> Flexure {
        Flexure { radius_name: "radius of gyration r", radius: self.least_radius, length: self.lengths.longer() }
    }

    #[inline]
    pub fn most_slender(&self) -> Flexure {
        match (self.flexure(Axis::Y), self.flexure(Axis::Z)) {
            (Some(y), Some(z)) => {
                if y.length * z.radius > z.length * y.radius {
                    y
                } else {
                    z
                }
            }
            _ => self.about_z(),
        }
    }

    /// About each principal axis.
    pub fn principal_slenderness(&self, properties: &SectionProperties) -> [f64; 2] {
        let about = |axis| self.flexure(axis).map(|flexure| flexure.length / flexure.radius);
        let [major, minor] = properties.principal_radii();
        let minor_slenderness = about(Axis::Z).unwrap_or(f64::INFINITY);
        let is_skew = properties.principal_moments != properties.second_moments;
        [about(Axis::Y).unwrap_or(minor_slenderness * if is_skew { minor / major } else { 1.0 }), minor_slenderness]
    }

    /// The slenderness at which bending alone would give the stress at which it twists. `None` if it cannot twist.
    /// `slenderness` is that about each principal axis, and 0 leaves an axis out.
    pub fn torsional_slenderness(&self, modulus: f64, slenderness: [f64; 2], working: &mut Working) -> Option<f64> {
        let properties = self.section?.properties?;
        let torsion = properties.torsion?;
        let polar = properties.polar_radius_squared(&torsion);
        working.length("polar radius i0, about the shear centre", polar.sqrt());
        let mut rigidity = modulus / MODULUS_OVER_SHEAR_MODULUS * torsion.constant;
        if torsion.warping_constant > 0.0 {
            // Whatever holds an I section about z-z holds both flanges. A channel twists as it bends about y-y.
            let is_symmetric = torsion.shear_centre == [0.0; 2];
            let length = if is_symmetric { self.length_about(Axis::Z) } else { self.lengths.longer() };
            let length = length.max(self.lengths.twisting);
            rigidity +=
                modulus * torsion.warping_constant * (PI / working.length("length in torsion LT", length)).powi(2);
        }
        let twisting = working.stress("σT = (G It + π² E Iw / LT²) / (A i0²)", rigidity / (properties.area * polar));

        let mut coupled = Vec::new();
        for (offset, slenderness) in torsion.shear_centre.into_iter().zip(slenderness) {
            if offset.abs() > NO_OFFSET * polar.sqrt() && slenderness > 0.0 {
                let bending = working
                    .stress("Euler stress of the bending that goes with it", modulus * (PI / slenderness).powi(2));
                coupled.push((working.ratio("(offset of the shear centre / i0)²", offset * offset / polar), bending));
            }
        }
        let critical = working.stress("elastic critical stress σcr", least_root(twisting, &coupled));
        Some(working.ratio("slenderness s = π √(E / σcr)", PI * (modulus / critical).sqrt()))
    }
}

/// Of `σT − σ = σ² Σ share / (bending − σ)`. Below the least of those stresses, one side falls and the other rises.
fn least_root(twisting: f64, coupled: &[(f64, f64)]) -> f64 {
    let mut lower = 0.0;
    let mut upper = coupled.iter().fold(twisting, |least, &(_, bending)| least.min(bending));
    for _ in 0..BISECTIONS {
        let stress = (lower + upper) / 2.0;
        let coupling: f64 = coupled.iter().map(|(share, bending)| share / (bending - stress)).sum();
        if twisting - stress > stress * stress * coupling { lower = stress } else { upper = stress }
    }
    lower
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_one_axis_of_symmetry_the_root_is_that_of_the_codes_quadratic() {
        let (twisting, bending, h) = (310.0, 450.0, 0.63_f64);
        let sum = twisting + bending;
        let expected = sum / (2.0 * h) * (1.0 - (1.0 - 4.0 * h * twisting * bending / (sum * sum)).sqrt());
        assert!((least_root(twisting, &[(1.0 - h, bending)]) / expected - 1.0).abs() < 1e-12);
        assert!((least_root(twisting, &[]) / twisting - 1.0).abs() < 1e-12);
    }
}
