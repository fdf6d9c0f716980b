//! Plain limits on the stress from an axial force and moments together.

use crate::check::Check;
use crate::codes::beam::compressed_parts;
use crate::codes::governing::Governing;
use crate::member::{BySide, FlangeSide, HOGGING, MemberForces, SAGGING};
use crate::section::Profile;

/// The limits, and what turns forces into stresses.
#[derive(Clone, Copy, Debug)]
pub(super) struct StressLimits {
    limits: BySide<f64>,
    area: f64,
    /// To the fibres that a moment about y-y pulls and pushes, by its sign.
    about_y: [BySide<f64>; 2],
    about_z: f64,
}

impl StressLimits {
    pub fn new(limits: BySide<f64>, profile: &Profile, flange: FlangeSide) -> Self {
        let [least, about_z] = profile.elastic_moduli;
        let modulus = |is_stem: bool| profile.flange_modulus.filter(|_| !is_stem).unwrap_or(least);
        let about_y = [SAGGING, HOGGING].map(|sign| {
            let [pulls_stem, pushes_stem] = compressed_parts(flange, sign);
            BySide { tension: modulus(pulls_stem), compression: modulus(pushes_stem) }
        });
        Self { limits, area: profile.area, about_y, about_z }
    }

    /// At one station, whose forces are about the axes of the section.
    #[inline]
    pub fn check(&self, forces: &MemberForces, governing: &mut Governing) {
        let [about_y, about_z] = forces.moments;
        let (moduli, axial) = (self.about_y[usize::from(about_y < 0.0)], forces.axial / self.area);
        for (formula, axial, modulus, limit) in [
            ("N / A, with compression positive", -axial, moduli.compression, self.limits.compression),
            ("N / A, with tension positive", axial, moduli.tension, self.limits.tension),
        ] {
            let working = governing.start();
            let stress = working.stress(formula, axial)
                + working.stress("My / Wel,y", about_y.abs() / modulus)
                + working.stress("Mz / Wel,z", about_z.abs() / self.about_z);
            let used = working.stress("stress, the sum of those", stress) / working.stress("allowable stress", limit);
            governing.offer(Check::BendingStress, used);
        }
    }
}
