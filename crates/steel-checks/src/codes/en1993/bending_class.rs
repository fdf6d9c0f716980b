//! The class of a section under an axial force and moments (table 5.2), and its moduli in each class.

use super::classification::{BENT_WEB, INTERNAL, OUTSTAND, epsilon_squared, is_class_4};
use crate::codes::beam::{Beam, compressed_parts};
use crate::member::{Envelope, HOGGING, SAGGING};
use crate::section::{Element, Shape, Wall, exceeds};

/// Classes 1 and 2 are alike in an elastic analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Plastic,
    Elastic,
    Slender,
}

/// The compressions at which the class of a section changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Classes {
    /// For bending mainly about each axis, the greatest compression in class 2 and in class 3.
    limits: [[f64; 2]; 2],
    /// `A / Wel` about each axis.
    area_over_moduli: [f64; 2],
    /// The webs of a tube are flanges to the moment about the other axis.
    is_box: bool,
}

impl Classes {
    pub fn new(beam: &Beam<'_>) -> Self {
        let shape = beam.profile.shape;
        let is_box = matches!(shape, Shape::Shs { .. } | Shape::Rhs { .. });
        let can_be_plastic = is_box || beam.profile.is_round() || matches!(shape, Shape::I(_));
        let stated = beam.member.strut.section.and_then(|section| section.stated.class);
        let limits = [0, 1].map(|axis| {
            let [mut plastic, mut elastic] = [f64::INFINITY; 2];
            for (index, element) in shape.elements().enumerate() {
                let [to_class_2, to_class_3] = match (shape, element.wall) {
                    (Shape::I(_), Wall::Web(ratio)) => web_limits(beam, ratio, element.thickness, 1.0),
                    (Shape::Rhs { .. }, Wall::Flat(ratio)) if index == axis => {
                        web_limits(beam, ratio, element.thickness, 2.0)
                    }
                    _ => compressed_limits(beam, element.wall),
                };
                (plastic, elastic) = (plastic.min(to_class_2), elastic.min(to_class_3));
            }
            // A stated class is that in compression, so it tells only where the dimensions give a better one.
            let is_stated_worse = plastic == f64::INFINITY && stated > Some(2);
            [if can_be_plastic && !is_stated_worse { plastic } else { f64::NEG_INFINITY }, elastic]
        });
        Self {
            limits,
            area_over_moduli: beam.profile.elastic_moduli.map(|modulus| beam.profile.area / modulus),
            is_box,
        }
    }

    /// One class holds for the whole member, from its largest forces.
    #[inline(always)]
    pub fn under(&self, envelope: &Envelope) -> Class {
        let [y, z] = [envelope.moment(0) * self.area_over_moduli[0], envelope.moment(1) * self.area_over_moduli[1]];
        let (limits, lesser) = if y >= z { (self.limits[0], z) } else { (self.limits[1], y) };
        let compression = if self.is_box { lesser } else { 0.0 } - envelope.least_axial;
        if compression > limits[1] {
            Class::Slender
        } else if compression > limits[0] {
            Class::Elastic
        } else {
            Class::Plastic
        }
    }
}

/// For a wall that is taken as uniformly compressed, whatever the axial force.
fn compressed_limits(beam: &Beam<'_>, wall: Wall) -> [f64; 2] {
    let steel = beam.member.steel;
    let epsilon = epsilon_squared(steel).sqrt();
    let is_beyond_class_2 = match wall {
        Wall::Round(ratio) => exceeds(ratio, 70.0 * epsilon * epsilon),
        Wall::Flat(ratio) | Wall::Web(ratio) => exceeds(ratio, 38.0 * epsilon),
        Wall::Flange { clear: ratio, .. } | Wall::Stem(ratio) => exceeds(ratio, 10.0 * epsilon),
        Wall::Leg { .. } => true,
    };
    [is_beyond_class_2, is_class_4(wall, steel)]
        .map(|is_beyond| if is_beyond { f64::NEG_INFINITY } else { f64::INFINITY })
}

/// The table's limits for so many webs, solved for the force: `α = (1 + N / (c Σt fy)) / 2` and `ψ = 2 N / (A fy) − 1`.
fn web_limits(beam: &Beam<'_>, ratio: f64, thickness: f64, webs: f64) -> [f64; 2] {
    let (slenderness, yield_stress) = (ratio / epsilon_squared(beam.member.steel).sqrt(), beam.member.yield_stress);
    let alpha = if slenderness > 83.0 { 41.5 / slenderness } else { ((456.0 / slenderness + 1.0) / 13.0).max(0.5) };
    let plastic = (2.0 * alpha - 1.0) * webs * ratio * thickness * thickness * yield_stress;
    let psi = ((42.0 / slenderness - 0.67) / 0.33).max(-1.0);
    let elastic =
        if slenderness > 124.0 { f64::NEG_INFINITY } else { (psi + 1.0) / 2.0 * beam.profile.area * yield_stress };
    let [always_plastic, always_elastic] = compressed_limits(beam, Wall::Web(ratio));
    [plastic.max(always_plastic), elastic.max(always_elastic)]
}

/// `W fy` by class, axis and sign.
pub(super) fn moment_resistances(beam: &Beam<'_>) -> [[[f64; 2]; 2]; 3] {
    let (profile, yield_stress) = (beam.profile, beam.member.yield_stress);
    let of = |moduli: [f64; 2]| moduli.map(|modulus| [modulus * yield_stress; 2]);
    let effective = |axis, sign| effective_share(beam, axis, sign) * profile.elastic_moduli[axis] * yield_stress;
    let slender = [0, 1].map(|axis| [SAGGING, HOGGING].map(|sign| effective(axis, sign)));
    [of(profile.plastic_moduli), of(profile.elastic_moduli), slender]
}

/// `Weff / Wel`, on the safe side: the least `ρ` of the plates that the moment alone compresses.
fn effective_share(beam: &Beam<'_>, axis: usize, sign: usize) -> f64 {
    let (shape, steel) = (beam.profile.shape, beam.member.steel);
    let [pushes_flange, pushes_stem] = compressed_parts(beam.flange, sign);
    // The first element lies along the height.
    let share = |(index, element): (usize, Element)| match (shape, element.wall) {
        (_, wall) if !is_class_4(wall, steel) => 1.0,
        (Shape::Tee(_) | Shape::DoubleAngle { .. }, _) if axis == 0 && ![pushes_stem, pushes_flange][index] => 1.0,
        (Shape::I(_) | Shape::Tee(_), _) if axis == 1 && index == 0 => 1.0,
        (Shape::Rhs { .. } | Shape::I(_) | Shape::Channel(_), Wall::Flat(ratio) | Wall::Web(ratio))
            if index == axis =>
        {
            BENT_WEB.effective_share(ratio, steel)
        }
        (_, Wall::Flat(ratio) | Wall::Web(ratio)) => INTERNAL.effective_share(ratio, steel),
        (_, Wall::Flange { clear: ratio, .. } | Wall::Stem(ratio) | Wall::Leg { own: ratio, .. }) => {
            OUTSTAND.effective_share(ratio, steel)
        }
        (_, Wall::Round(_)) => 1.0,
    };
    shape.elements().enumerate().map(share).fold(1.0, f64::min)
}
