//! What a design code must provide, and what it is given to work with.

use crate::check::{Check, Side};
use crate::error::Objection;
use crate::section::Section;
use crate::units::Conversions;
use crate::wall::Wall;
use crate::working::Working;

/// The rules of one design code.
pub(crate) struct Standard {
    pub name: &'static str,
    /// Among clauses that allow the same stress, the first is named as governing.
    pub clauses: &'static [Clause],
    /// Fails for a section that the clauses in compression do not cover.
    pub covers: fn(&Section, &Steel) -> Result<(), Objection>,
    /// The same for a member that has only an area.
    pub area_alone: Result<(), Objection>,
    pub needs_ultimate_stress: bool,
}

/// One check of a code.
pub(crate) struct Clause {
    pub check: Check,
    pub side: Side,
    /// The stress on the gross area that it allows, or `None` where it does not apply.
    pub allowable_stress: fn(&Member<'_>, &mut Working) -> Option<f64>,
}

/// The material, with the factors that apply to its strengths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steel {
    pub modulus: f64,
    pub yield_stress: f64,
    /// The ultimate stress times the net share of the section, if the ultimate stress is known.
    pub net_ultimate_stress: Option<f64>,
    pub partial_factors: PartialFactors,
    pub units: Conversions,
}

/// A member that the code covers.
pub(crate) struct Member<'a> {
    pub steel: &'a Steel,
    /// `None` if it has only an area.
    pub section: Option<&'a Section>,
    pub radius_of_gyration: f64,
    pub buckling_length: f64,
}

impl Member<'_> {
    pub fn slenderness(&self, working: &mut Working) -> f64 {
        working.slenderness(self.buckling_length, self.radius_of_gyration)
    }
}

/// Whether a section's walls buckle locally, by its dimensions or as `stated`. If the two differ, they do.
pub(crate) fn has_slender_walls(
    section: &Section,
    is_too_thin: impl Fn(Wall) -> bool,
    stated: Option<bool>,
) -> Option<bool> {
    match (section.shape().map(|shape| shape.has_wall(is_too_thin)), stated) {
        (Some(by_dimensions), Some(stated)) => Some(by_dimensions || stated),
        (by_dimensions, stated) => by_dimensions.or(stated),
    }
}

/// The partial factors of EN 1993-1-1, 6.1. The defaults are its recommended values: 1, 1 and 1.25.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartialFactors {
    /// `γM0`, on the resistance of a cross-section.
    pub gamma_m0: f64,
    /// `γM1`, on the resistance to buckling.
    pub gamma_m1: f64,
    /// `γM2`, on the resistance to rupture.
    pub gamma_m2: f64,
}

impl Default for PartialFactors {
    fn default() -> Self {
        Self { gamma_m0: 1.0, gamma_m1: 1.0, gamma_m2: 1.25 }
    }
}
