//! A member under bending and compression: 6.3.3 with annex B.
//!
//! A member in tension gets the same check without its axial force, so nothing jumps as that changes sign.

use super::bending_class::{Class, Classes, moment_resistances};
use super::buckling::{flexural_with, torsional, web_angle};
use super::classification::effective_share;
use super::cross_section::Resistances;
use super::lateral::Lateral;
use crate::check::Check;
use crate::codes::beam::Beam;
use crate::codes::governing::Governing;
use crate::codes::standard::Clause;
use crate::member::{Axes, BeamForces, Envelope, Flexure, HOGGING, SAGGING, Side, greater};
use crate::section::{Axis, Shape};

/// The least `Cm` of a member whose ends sway (table B.3).
const SWAY_FACTOR: f64 = 0.9;
/// `λLT,0`. A rectangular tube that is no more slender than this under a uniform moment does not twist.
const STOCKY_TUBE: f64 = 0.4;
/// The modes of buckling besides plain bending.
const OTHER_MODES: &[Clause] = &[
    Clause::in_compression(Check::En1993TorsionalBuckling, torsional),
    Clause::in_compression(Check::En1993AngleBuckling, web_angle),
];

/// All that the checks of a beam owe to its section and its lengths.
#[derive(Clone, Debug)]
pub(crate) struct Bending {
    classes: Classes,
    cross_section: Resistances,
    /// `W fy` by class, axis and sign.
    moments: [[[f64; 2]; 2]; 3],
    about: [About; 2],
    gamma_m1: f64,
}

/// What belongs to one axis.
#[derive(Clone, Copy, Debug)]
struct About {
    /// The relative slenderness and `Nb,Rd`, below class 4 and in it.
    struts: [[f64; 2]; 2],
    /// By sign.
    lateral: [Option<Lateral>; 2],
    /// Whether both signs are resisted alike, so that the greater moment governs.
    is_symmetric: bool,
    /// 1 where the diagram between the restraints is not known.
    least_uniform_factor: f64,
    /// Whether a moment about it takes table B.2.
    twists: bool,
    is_major: bool,
    is_i_section: bool,
}

impl Bending {
    pub fn new(beam: &Beam<'_>) -> Self {
        let Beam { member, profile, .. } = beam;
        let share = member.strut.section.and_then(|section| effective_share(section, member.steel));
        let moments = moment_resistances(beam);
        let other_modes = beam.least_stress(OTHER_MODES, Side::Compression).unwrap_or(f64::MIN_POSITIVE);
        let about = [Axis::Y, Axis::Z].map(|named| {
            let axis = named as usize;
            let radius = member.strut.flexure(named).map_or(member.strut.least_radius, |flexure| flexure.radius);
            let flexure = Flexure { radius_name: "", radius, length: beam.buckling_length(axis) };
            let takes_other_modes = axis == 1 || matches!(profile.shape, Shape::Channel(_) | Shape::Angle { .. });
            let strut = |share| {
                let [lambda, flexural] = flexural_with(member, flexure, named, share);
                let flexural =
                    if member.is_known_web_angle() { f64::INFINITY } else { flexural.max(f64::MIN_POSITIVE) };
                [lambda, profile.area * if takes_other_modes { flexural.min(other_modes) } else { flexural }]
            };
            let gross = strut(None);
            let lateral = [SAGGING, HOGGING].map(|sign| Lateral::new(beam, axis, sign));
            let is_slender =
                |lateral: &Lateral| moments[0][axis][0] > STOCKY_TUBE.powi(2) * lateral.critical_moment(1.0, 0.0);
            About {
                struts: [gross, if share.is_some() { strut(share) } else { gross }],
                lateral,
                is_symmetric: lateral[SAGGING] == lateral[HOGGING] && profile.flange_modulus.is_none(),
                least_uniform_factor: match (beam.has_diagram(axis), beam.sways(axis)) {
                    (false, _) => 1.0,
                    (true, true) => SWAY_FACTOR,
                    (true, false) => 0.0,
                },
                twists: lateral.iter().flatten().any(|lateral| !profile.shape.is_hollow() || is_slender(lateral)),
                is_major: (axis == 0) == (profile.second_moments[0] >= profile.second_moments[1]),
                is_i_section: matches!(profile.shape, Shape::I(_)),
            }
        });
        let cross_section = Resistances::new(beam, &moments, share.unwrap_or(1.0));
        Self {
            classes: Classes::new(beam),
            cross_section,
            moments,
            about,
            gamma_m1: member.steel.partial_factors.gamma_m1,
        }
    }

    /// The member comes first, since its value spares most stations their check.
    #[inline(always)]
    pub fn check(&self, axes: &Axes, forces: &BeamForces<'_>, envelope: &Envelope, governing: &mut Governing) {
        let class = self.classes.under(envelope);
        self.check_member(class, axes, forces, envelope, governing);
        for station in forces.stations {
            self.cross_section.check(class, &axes.resolve(station), governing);
        }
    }

    #[inline(always)]
    fn check_member(
        &self,
        class: Class,
        axes: &Axes,
        forces: &BeamForces<'_>,
        envelope: &Envelope,
        governing: &mut Governing,
    ) {
        let working = governing.start();
        let compression = working.force("compression N", envelope.axial.compression);
        let (mut n, mut lambda) = ([0.0; 2], [0.0; 2]);
        for axis in 0..2 {
            let [slenderness, resistance] = self.about[axis].struts[usize::from(class == Class::Slender)];
            lambda[axis] = slenderness.min(1.0);
            if compression > 0.0 {
                working.ratio(["relative slenderness λy", "relative slenderness λz"][axis], slenderness);
                working.force(["Nb,y,Rd = χy A fy / γM1", "Nb,z,Rd = χz A fy / γM1"][axis], resistance);
                n[axis] = working.ratio(["ny = N / Nb,y,Rd", "nz = N / Nb,z,Rd"][axis], compression / resistance);
            }
        }
        let mut sums = n;
        for axis in 0..2 {
            if envelope.moment(axis) == 0.0 {
                continue;
            }
            let (about, other) = (&self.about[axis], 1 - axis);
            let (m, has_diagram) = self.bending(class, axis, axes, forces, envelope, governing);
            let working = &mut governing.working;
            let of_diagram = forces.diagrams[axes.plane(axis)].uniform_factor();
            let uniform = working.ratio(["Cmy", "Cmz"][axis], greater(of_diagram, about.least_uniform_factor));
            let own = uniform * about.own_factor(class, lambda[axis], n[axis]);
            let uniform = if has_diagram { of_diagram } else { 1.0 };
            let cross = about.cross_factor(class, own, uniform, lambda[other], n[other]);
            sums[axis] += m * working.ratio(["kyy", "kzz"][axis], own);
            sums[other] += m * working.ratio(["kzy", "kyz"][axis], cross);
        }
        let about_y = governing.working.ratio("6.61: ny + kyy my + kyz mz", sums[0]);
        let about_z = governing.working.ratio("6.62: nz + kzy my + kzz mz", sums[1]);
        let used = greater(about_y, about_z);
        if compression > 0.0 {
            governing.offer(Check::En1993BendingAndCompression, used);
        } else if used != governing.value {
            governing.offer(Check::En1993MemberBending, used);
        }
    }

    /// `M / Mb,Rd` for the worse sign, which is a check of its own (6.54), and whether `CmLT` follows from the diagram.
    #[inline(always)]
    fn bending(
        &self,
        class: Class,
        axis: usize,
        axes: &Axes,
        forces: &BeamForces<'_>,
        envelope: &Envelope,
        governing: &mut Governing,
    ) -> (f64, bool) {
        let (about, largest) = (&self.about[axis], envelope.moment(axis));
        let moments = if about.is_symmetric { [largest, 0.0] } else { envelope.moments[axis] };
        let mut worst = 0.0;
        for (sign, moment) in moments.into_iter().enumerate() {
            if moment == 0.0 {
                continue;
            }
            let working = &mut governing.working;
            working.moment(axes.moment_name(axis), moment);
            let formula =
                ["class 1 or 2: W fy = Wpl fy", "elastic: W fy = Wel fy", "class 4: W fy = Weff fy"][class as usize];
            let mut resistance = working.moment(formula, self.moments[class as usize][axis][sign]);
            if let Some(lateral) = &about.lateral[sign] {
                resistance *=
                    lateral.reduction(resistance, lateral.factors(axes, axis, forces, [moment, largest]), working);
            }
            let formula = ["my = My / (χLT W fy / γM1)", "mz = Mz / (χLT W fy / γM1)"][axis];
            let used = working.ratio(formula, moment * self.gamma_m1 / resistance);
            if about.lateral[sign].is_some() {
                governing.offer(Check::En1993LateralBuckling, used);
            }
            worst = greater(worst, used);
        }
        (worst, about.lateral[HOGGING].is_some_and(|lateral| lateral.span.has_diagram) && about.is_symmetric)
    }
}

impl About {
    /// `kyy / Cmy` or `kzz / Cmz`. A stocky member's falls with `n`, which must not go on beyond its resistance.
    #[inline(always)]
    fn own_factor(&self, class: Class, lambda: f64, n: f64) -> f64 {
        let slope = match class {
            Class::Plastic if self.is_i_section && !self.is_major => 2.0 * lambda - 0.6,
            Class::Plastic => lambda - 0.2,
            _ => 0.6 * lambda,
        };
        1.0 + slope * if slope < 0.0 { n.min(1.0) } else { n }
    }

    /// `kzy` or `kyz`: the factor on a moment about this axis for buckling about the other, which has `lambda` and `n`.
    #[inline(always)]
    fn cross_factor(&self, class: Class, own: f64, uniform: f64, lambda: f64, n: f64) -> f64 {
        let is_plastic = class == Class::Plastic;
        let untwisted = own
            * if is_plastic {
                0.6
            } else if self.is_major {
                0.8
            } else {
                1.0
            };
        if !self.twists {
            return untwisted;
        }
        let twisted = 1.0 - if is_plastic { 0.1 } else { 0.05 } * lambda * n.min(1.0) / (uniform - 0.25);
        let twisted = if is_plastic && lambda < 0.4 { twisted.min(0.6 + lambda) } else { twisted };
        // Table B.2 is made for I sections.
        if self.is_i_section { twisted } else { greater(twisted, untwisted) }
    }
}
