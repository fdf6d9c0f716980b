//! A chord in compression carries the moment of the eccentricity: 5.1.5, with 6.3.3 and annex B of EN 1993-1-1.
//!
//! Each joint's moment is taken as uniform along the member, which is the safe side whatever its other end adds. The
//! member's own moment adds to it. Without an eccentricity the joint adds nothing, and the member's own checks suffice.

use super::loaded::Loaded;
use super::record::{JointCheck, Mode, Record};

/// What is left of a moment where the braces' forces along the chord cancel.
const ROUNDING: f64 = 1e-9;

impl Loaded<'_> {
    pub(super) fn check_chord_bending(&self, record: &mut Record) {
        let braces = self.joint.braces.iter().zip(self.forces.braces);
        let moment = (self.eccentricity * braces.map(|(brace, force)| force * brace.cos).sum::<f64>()).abs();
        if moment <= ROUNDING * (self.eccentricity * self.shear()).abs() {
            return;
        }
        let spans = self.joint.spans.iter().zip(self.forces.chord).zip(self.forces.equivalent_moments);
        let compressed =
            spans.filter_map(|((span, force), own)| Some((span.as_ref().filter(|_| force < 0.0)?, -force, own)));
        let stiffness: f64 = compressed.clone().map(|(span, ..)| 1.0 / span.length).sum();
        for (span, force, own) in compressed {
            let working = &mut record.working;
            working.length("eccentricity e", self.eccentricity);
            working.moment("moment = e · the braces' force along the chord", moment);
            let mut share = working.moment("M, this member's share by 1 / L", moment / (span.length * stiffness));
            if own != 0.0 {
                share += working.moment("the member's own equivalent moment Cm M", own);
                working.moment("M, the sum of the two", share);
            }
            let bending = share / working.moment("Mpl,Rd", span.bending_resistance);
            let axial = working.force("force N", force) / working.force("Nb,Rd", span.buckling_resistance);
            let lambda = working.ratio("relative slenderness λ, in the plane", span.slenderness());
            let factor = 1.0 + (lambda - 0.2).clamp(0.0, 0.8) * axial.min(1.0);
            working.ratio("k = 1 + min(λ − 0.2, 0.8) N / Nb,Rd", factor);
            let utilization = working.ratio("utilisation = N / Nb,Rd + k M / Mpl,Rd", axial + factor * bending);
            record.enter(JointCheck::of(Mode::ChordBending, utilization));
        }
    }
}
