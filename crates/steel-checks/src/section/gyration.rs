//! Radii of gyration that no shape gives: those of a fitted rule, and the test that a stated one is plausible.

use std::f64::consts::PI;

use super::definition::Classification;
use crate::error::SectionFault;
use crate::units::Units;

/// `r / √A`. A solid bar has 0.28, a flat one a tenth of that, and the thinnest tubes 3.
const PLAUSIBLE_RADII: std::ops::Range<f64> = 0.02..8.0;
/// The greatest `d / t` of a round tube in classes 1, 2 and 3, and without slender walls, in the weakest steels.
const THINNEST_IN_CLASS: [f64; 3] = [50.0, 70.0, 90.0];
const THINNEST_NOT_SLENDER: f64 = 100.0;
/// For the rounding of a table.
const RADIUS_MARGIN: f64 = 1.05;

impl Classification {
    /// The greatest `d / t` of a round tube of which the same could be said.
    pub(crate) fn thinnest_tube(self) -> Option<f64> {
        let of_class = self.class.and_then(|class| THINNEST_IN_CLASS.get(usize::from(class).checked_sub(1)?)).copied();
        of_class.or((self.slender == Some(false)).then_some(THINNEST_NOT_SLENDER))
    }
}

/// `r = coefficient · A^exponent`, fitted to a family of sections, for a member that has only an area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GyrationRule {
    /// For `r` in the unit of length and `A` in the unit of area.
    pub coefficient: f64,
    /// The power of the area.
    pub exponent: f64,
}

impl GyrationRule {
    /// The radius of gyration for this area.
    pub fn radius(self, area: f64) -> f64 {
        self.coefficient * libm::pow(area, self.exponent)
    }

    /// Checks that a real section of this area could have the radius that the rule gives.
    ///
    /// # Errors
    /// If none could, which usually means that the rule was fitted in other units.
    pub fn check_at(self, area: f64, units: &Units) -> Result<(), SectionFault> {
        check_radius(self.radius(area), area, None, units)
    }

    /// What speaks against the radius at this area, if only slender walls could give it. A rule's walls get no check.
    pub fn doubt_at(self, area: f64, units: &Units) -> Option<SectionFault> {
        check_radius(self.radius(area), area, Some(THINNEST_NOT_SLENDER), units).err()
    }
}

/// No shape has a greater least radius for its area and its walls than a round tube, of which `thinnest_tube` is `d / t`.
pub(crate) fn check_radius(
    radius: f64,
    area: f64,
    thinnest_tube: Option<f64>,
    units: &Units,
) -> Result<(), SectionFault> {
    let side_of_equal_square = (area * units.conversions().area_in_square_lengths).sqrt();
    let ratio = radius / side_of_equal_square;
    let fits_walls = thinnest_tube.is_none_or(|tube| ratio <= RADIUS_MARGIN * (tube / (8.0 * PI)).sqrt());
    if PLAUSIBLE_RADII.contains(&ratio) && fits_walls {
        return Ok(());
    }
    Err(SectionFault::ImplausibleRadius {
        radius,
        length_unit: units.length.name.to_string(),
        area,
        area_unit: units.area.name.to_string(),
    })
}
