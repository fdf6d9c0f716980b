//! The class of a section in compression (table 5.2), and its effective area in class 4 (EN 1993-1-5, 4.4).

use crate::codes::standard::{Steel, has_slender_walls};
use crate::error::Objection;
use crate::section::{Element, Section, Shape, Wall, exceeds};

/// The yield stress in MPa at which `ε` is 1.
const REFERENCE_YIELD_STRESS: f64 = 235.0;

/// A kind of plate, under one pattern of stress.
pub(super) struct Plate {
    /// `kσ`.
    buckling_factor: f64,
    /// The plate slenderness up to which all of it is effective.
    whole_up_to: f64,
    /// Of Winter's formula.
    constant: f64,
}

pub(super) const INTERNAL: Plate = Plate { buckling_factor: 4.0, whole_up_to: 0.673, constant: 0.22 };
pub(super) const OUTSTAND: Plate = Plate { buckling_factor: 0.43, whole_up_to: 0.748, constant: 0.188 };
pub(super) const BENT_WEB: Plate = Plate { buckling_factor: 23.9, whole_up_to: 0.874, constant: 0.11 };

impl Plate {
    /// `ρ`, at this ratio of width to thickness.
    pub fn effective_share(&self, ratio: f64, steel: &Steel) -> f64 {
        let slenderness = ratio / (28.4 * (epsilon_squared(steel) * self.buckling_factor).sqrt());
        if slenderness <= self.whole_up_to {
            1.0
        } else {
            ((slenderness - self.constant) / slenderness.powi(2)).min(1.0)
        }
    }
}

pub(crate) fn epsilon_squared(steel: &Steel) -> f64 {
    REFERENCE_YIELD_STRESS * steel.units.megapascal / steel.yield_stress
}

pub(super) fn is_class_4(wall: Wall, steel: &Steel) -> bool {
    let epsilon = epsilon_squared(steel).sqrt();
    match wall {
        Wall::Round(ratio) => exceeds(ratio, 90.0 * epsilon_squared(steel)),
        Wall::Flat(ratio) | Wall::Web(ratio) => exceeds(ratio, 42.0 * epsilon),
        Wall::Flange { clear: ratio, .. } | Wall::Stem(ratio) => exceeds(ratio, 14.0 * epsilon),
        Wall::Leg { own, mean } => exceeds(own, 15.0 * epsilon) || exceeds(mean, 11.5 * epsilon),
    }
}

pub(super) fn covers(section: &Section, steel: &Steel) -> Result<(), Objection> {
    let is_stated_4 = section.stated.class.map(|class| class == 4);
    match (has_slender_walls(section, steel, is_class_4), section.shape()) {
        (None, _) if is_stated_4.is_none() => Err(Objection::ClassUnknown),
        (None | Some(false), _) if is_stated_4 == Some(true) => Err(Objection::Class4),
        (None, _) if section.stated.curve.is_none() => Err(Objection::NoBucklingCurve),
        // A round tube is then a shell. What a channel or a tee loses moves its centroid, and so bends it.
        (Some(true), Some(Shape::Chs { .. } | Shape::Channel(_) | Shape::Tee(_))) => Err(Objection::Class4),
        _ => Ok(()),
    }
}

/// `Aeff / A`, if it is in class 4.
pub(super) fn effective_share(section: &Section, steel: &Steel) -> Option<f64> {
    let (shape, properties) = section.shape().zip(section.properties)?;
    let lost_area = |element: Element| {
        let (ratio, plate) = match element.wall {
            Wall::Flat(ratio) | Wall::Web(ratio) => (ratio, INTERNAL),
            Wall::Flange { clear: ratio, .. } | Wall::Stem(ratio) | Wall::Leg { own: ratio, .. } => (ratio, OUTSTAND),
            Wall::Round(_) => return 0.0,
        };
        element.lost_area(ratio, plate.effective_share(ratio, steel))
    };
    has_slender_walls(section, steel, is_class_4)?
        .then(|| 1.0 - shape.elements().map(lost_area).sum::<f64>() / properties.area)
}
