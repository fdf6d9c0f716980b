//! Bending with an axial force, by H1, H2 and appendix 8, and shear beside it.

use std::f64::consts::PI;

use super::factors::{available_share, force_level};
use super::flexure::{Bent, Strength};
use super::shear;
use crate::check::Check;
use crate::codes::beam::Beam;
use crate::codes::governing::Governing;
use crate::member::{Axes, BeamForces, Envelope, HOGGING, SAGGING, greater};
use crate::working::Working;

/// What is left of a member's stiffness at its Euler load and beyond. It keeps `B1` finite.
const LEAST_STIFFNESS: f64 = 1e-3;

/// All that the checks of a beam owe to its section and its lengths.
#[derive(Clone, Debug)]
pub(crate) struct Bending {
    /// `Pc` in tension and in compression.
    axial: [f64; 2],
    shears: [f64; 2],
    about: [About; 2],
    /// About either geometric axis of an angle with equal legs.
    geometric: Option<About>,
    is_round: bool,
}

/// What belongs to one axis.
#[derive(Clone, Copy, Debug)]
struct About {
    /// By sign.
    strengths: [Strength; 2],
    /// Whether both signs are resisted alike, so that the greater moment governs.
    is_symmetric: bool,
    /// `φ` or `1 / Ω`.
    available_share: f64,
    /// `Pe1 / α`.
    euler_force: f64,
    /// Whether `Cm` may follow from the end moments.
    has_diagram: bool,
}

impl Bending {
    /// `axial_stresses` are those that the code allows in tension and in compression.
    pub fn new(beam: &Beam<'_>, axial_stresses: [f64; 2], is_asd: bool) -> Self {
        let stiffness = beam.member.steel.modulus / force_level(is_asd);
        let about = |axis: usize, strengths: [Strength; 2], second_moment: f64| About {
            strengths,
            is_symmetric: strengths[SAGGING] == strengths[HOGGING],
            available_share: available_share(is_asd),
            euler_force: stiffness * second_moment * (PI / beam.buckling_length(axis)).powi(2),
            has_diagram: beam.has_diagram(axis) && !beam.sways(axis),
        };
        let moments @ [major, minor] = beam.profile.second_moments;
        let strengths = |axis| [SAGGING, HOGGING].map(|sign| Bent::new(beam, axis, sign).strength());
        let geometric = Bent::new(beam, 0, HOGGING).geometric_strength();
        Self {
            axial: axial_stresses.map(|stress| stress * beam.profile.area),
            shears: shear::strengths(beam, is_asd),
            about: [0, 1].map(|axis| about(axis, strengths(axis), moments[axis])),
            geometric: geometric.map(|strength| about(0, [strength; 2], (major + minor) / 2.0)),
            is_round: beam.profile.is_round(),
        }
    }

    #[inline(always)]
    pub fn check(&self, axes: &Axes, forces: &BeamForces<'_>, envelope: &Envelope, governing: &mut Governing) {
        let [y, z] = envelope.shears;
        let shears = if self.is_round { [(y * y + z * z).sqrt(), 0.0] } else { [y, z] };
        for (shear, strength) in shears.into_iter().zip(self.shears) {
            let working = governing.start();
            let used = working.force("shear Vr", shear) / working.force("available strength Vc", strength);
            governing.offer(Check::Aisc360Shear, used);
        }
        if let Some(about) = &self.geometric {
            let axes = Axes { turn: None, ..*axes };
            let [p, m] = self.shares([about; 2], &axes, forces, &axes.envelope(forces), governing.start());
            let used = governing.working.ratio("utilisation = Pr / Pc + Σ Mr / Mc", p + m);
            governing.offer(Check::Aisc360AngleBending, used);
        }
        let working = governing.start();
        let [p, m] = self.shares(self.about.each_ref(), axes, forces, envelope, working);
        // The two lines of H1 cross at Pr / Pc = 0.2 on its limit. So the greater gives its verdict, and does not jump.
        let (check, formula, used) = if axes.turn.is_some() {
            (Check::Aisc360AngleBending, "utilisation = Pr / Pc + Σ Mr / Mc, about the principal axes", p + m)
        } else if p == 0.0 {
            (Check::Aisc360Bending, "utilisation = Σ Mr / Mc", m)
        } else if 4.5 * p >= m {
            (Check::Aisc360BendingAndAxial, "H1-1a: Pr / Pc + 8/9 Σ Mr / Mc", p + 8.0 / 9.0 * m)
        } else {
            (Check::Aisc360BendingAndAxial, "H1-1b: Pr / (2 Pc) + Σ Mr / Mc", p / 2.0 + m)
        };
        working.ratio(formula, used);
        governing.offer(check, used);
    }

    /// `Pr / Pc` and `Σ Mr / Mc`, each with the largest force along the member.
    #[inline(always)]
    fn shares(
        &self,
        about: [&About; 2],
        axes: &Axes,
        forces: &BeamForces<'_>,
        envelope: &Envelope,
        working: &mut Working,
    ) -> [f64; 2] {
        let mut p = 0.0;
        let sides = [("tension Pr", envelope.axial.tension), ("compression Pr", envelope.axial.compression)];
        for ((name, force), strength) in sides.into_iter().zip(self.axial) {
            if force > 0.0 {
                p = greater(p, working.force(name, force) / working.force("available strength Pc", strength));
            }
        }
        let mut m = 0.0;
        for (axis, about) in about.into_iter().enumerate() {
            if envelope.moment(axis) > 0.0 {
                let used = about.first_order(axis, axes, forces, envelope, working)
                    * about.amplification(axis, axes, forces, envelope.axial.compression, working);
                m += working.ratio("Mr / Mc = B1 M / Mc", used);
            }
        }
        [p, m]
    }
}

impl About {
    /// `M / Mc` for the worse sign.
    #[inline(always)]
    fn first_order(
        &self,
        axis: usize,
        axes: &Axes,
        forces: &BeamForces<'_>,
        envelope: &Envelope,
        working: &mut Working,
    ) -> f64 {
        let largest = envelope.moment(axis);
        let moments = if self.is_symmetric { [largest, 0.0] } else { envelope.moments[axis] };
        let mut worst = 0.0;
        for (moment, strength) in moments.into_iter().zip(&self.strengths) {
            if moment == 0.0 {
                continue;
            }
            working.moment(axes.moment_name(axis), moment);
            let mut nominal = working.moment(strength.formula, strength.of_section);
            if let Some(lateral) = &strength.lateral {
                working.length("unbraced length Lb", lateral.span.length);
                let [gradient, _] = lateral.span.gradient_factors(moment / largest, || {
                    let [first, middle, last] = axes.quarters(axis, forces);
                    12.5 * largest / (2.5 * largest + 3.0 * (first + last) + 4.0 * middle)
                });
                let buckling = lateral.strength(working.ratio("Cb", gradient)).max(0.0);
                nominal = nominal.min(working.moment("Mn for lateral-torsional buckling", buckling));
            }
            worst = greater(
                worst,
                moment / working.moment("Mc = 0.9 Mn, or by ASD Mn / 1.67", self.available_share * nominal),
            );
        }
        worst
    }

    /// `B1`.
    #[inline(always)]
    fn amplification(
        &self,
        axis: usize,
        axes: &Axes,
        forces: &BeamForces<'_>,
        compression: f64,
        working: &mut Working,
    ) -> f64 {
        if compression == 0.0 {
            return 1.0;
        }
        let diagram = &forces.diagrams[axes.plane(axis)];
        let [end, other] = diagram.ends();
        let is_linear = self.has_diagram && diagram.of_loads == 0.0 && diagram.peak.is_none() && end != 0.0;
        let uniform = working.ratio("Cm", if is_linear { 0.6 + 0.4 * other / end } else { 1.0 });
        let euler_force = working.force("Pe1 / α = π² E I / (α (K L)²)", self.euler_force);
        let factor = uniform / greater(1.0 - compression / euler_force, LEAST_STIFFNESS);
        working.ratio("B1 = Cm / (1 − α Pr / Pe1), at least 1", greater(factor, 1.0))
    }
}
