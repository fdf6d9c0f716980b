use std::f64::consts::PI;

use crate::designation;
use crate::error::{SectionError, SectionFault};
use crate::hollow::Forming;
use crate::properties::Properties;
use crate::shape::Shape;
use crate::units::Units;

/// `r / √A`. A solid bar has 0.28, a flat one a tenth of that, and the thinnest tubes 3.
const PLAUSIBLE_RADII: std::ops::Range<f64> = 0.02..8.0;
/// The greatest `d / t` of a round tube in classes 1, 2 and 3, and without slender walls, in the weakest steels.
const THINNEST_IN_CLASS: [f64; 3] = [50.0, 70.0, 90.0];
const THINNEST_NOT_SLENDER: f64 = 100.0;
/// For the rounding of a table.
const RADIUS_MARGIN: f64 = 1.05;

/// A buckling curve of EN 1993-1-1, table 6.2, from the most favourable to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BucklingCurve {
    /// Curve a₀.
    A0,
    /// Curve a.
    A,
    /// Curve b.
    B,
    /// Curve c.
    C,
    /// Curve d.
    D,
}

impl BucklingCurve {
    /// Every curve by name.
    pub const NAMED: &[(&str, Self)] =
        &[("a0", Self::A0), ("a", Self::A), ("b", Self::B), ("c", Self::C), ("d", Self::D)];
}

/// A cross-section whose properties are plausible and agree with each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub(crate) name: String,
    pub(crate) area: f64,
    pub(crate) radius_of_gyration: Option<f64>,
    /// About y-y and z-z, if those are principal axes and the two differ.
    pub(crate) radii: Option<[f64; 2]>,
    pub(crate) shape: Option<Shape>,
    /// Of its shape, whatever is stated.
    pub(crate) properties: Option<Properties>,
    pub(crate) stated: Classification,
}

/// What a section's table says of it, beyond its geometry.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Classification {
    pub forming: Forming,
    pub class: Option<u8>,
    pub curve: Option<BucklingCurve>,
    pub slender: Option<bool>,
    pub standard: Option<&'static str>,
}

impl Classification {
    /// The greatest `d / t` of a round tube of which the same could be said.
    pub fn thinnest_tube(self) -> Option<f64> {
        let of_class = self.class.and_then(|class| THINNEST_IN_CLASS.get(usize::from(class).checked_sub(1)?)).copied();
        of_class.or((self.slender == Some(false)).then_some(THINNEST_NOT_SLENDER))
    }
}

impl Section {
    /// A section by the name that tables give it, in any letter case.
    ///
    /// Tubes, angles and bars may have any dimensions: `CHS 60.3x4`, `SHS 100x5`, `RHS 100x50x4`, `L 100x100x8`,
    /// `bar 20`, `HSS4X4X1/2` or `L4X4X1/2`. European tubes are hot-finished. A fourth number is the gap of a double
    /// angle, which is otherwise 10 mm in `2L 100x100x8` and 0 in `2L4X4X1/2`. Any other section must be in a
    /// [`Catalog`](crate::Catalog), as `HEB 340` and `W14X90` are.
    ///
    /// # Errors
    /// If the name has another form, or the dimensions are impossible.
    pub fn named(name: &str, units: &Units) -> Result<Self, SectionError> {
        designation::section(name, Forming::Hot, units)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its gross area.
    #[inline]
    pub fn area(&self) -> f64 {
        self.area
    }

    /// Its least radius of gyration, if that was given or follows from its shape.
    #[inline]
    pub fn radius_of_gyration(&self) -> Option<f64> {
        self.radius_of_gyration
    }

    /// Its shape, if that was given.
    #[inline]
    pub fn shape(&self) -> Option<Shape> {
        self.shape
    }

    /// Whether it is cold-formed, as American tubes are taken to be.
    pub fn is_cold_formed(&self) -> bool {
        self.stated.forming != Forming::Hot
    }

    /// `hot-finished` or `cold-formed`, if it is a tube. Tubes of one name differ in strength by this.
    pub fn finish(&self) -> Option<&'static str> {
        let finish = if self.is_cold_formed() { "cold-formed" } else { "hot-finished" };
        self.shape.is_some_and(Shape::is_hollow).then_some(finish)
    }

    /// St Venant's torsion constant, in the fourth power of the unit of length, if it has a shape.
    pub fn torsion_constant(&self) -> Option<f64> {
        let properties = self.properties?;
        let of_box = |height: f64, width: f64, wall: f64| {
            let [height, width] = [height - wall, width - wall];
            2.0 * wall * (height * width).powi(2) / (height + width)
        };
        match self.shape? {
            Shape::Chs { .. } | Shape::Bar { .. } => Some(2.0 * properties.second_moments[0]),
            Shape::Shs { width, thickness } => Some(of_box(width, width, thickness)),
            Shape::Rhs { height, width, thickness } => Some(of_box(height, width, thickness)),
            _ => Some(properties.torsion?.constant),
        }
    }

    /// The product standard whose dimensions it has, such as `EN 10210-2`. Your own rolled sections have none.
    pub fn product_standard(&self) -> Option<&'static str> {
        let of_tube = self.shape.filter(|shape| shape.is_hollow()).map(|_| match self.stated.forming {
            Forming::Hot => "EN 10210-2",
            Forming::Cold => "EN 10219-2",
            Forming::American => "ASTM A500",
        });
        self.stated.standard.or(of_tube)
    }
}

/// `r = coefficient · A^exponent`, fitted to a family of sections, for a member that has only an area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GyrationRule {
    pub(crate) coefficient: f64,
    pub(crate) exponent: f64,
}

impl GyrationRule {
    /// The rule, for `r` in the unit of length and `A` in the unit of area.
    pub fn new(coefficient: f64, exponent: f64) -> Self {
        Self { coefficient, exponent }
    }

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::section_builder::SectionBuilder;

    #[test]
    fn a_name_gives_the_same_section_however_it_is_typed_and_in_any_units() {
        let metric = Section::named("SHS 100x100x5", &Units::MILLIMETRES).unwrap();
        assert_eq!(Section::named(" shs100 × 5", &Units::MILLIMETRES).unwrap(), metric);
        let american = Section::named("SHS 100x5", &Units::INCHES).unwrap();
        assert!((american.area() * 25.4 * 25.4 / metric.area() - 1.0).abs() < 1e-12);
    }

    #[test]
    fn an_impossible_section_is_refused_with_its_cause() {
        let fault = |name| Section::named(name, &Units::MILLIMETRES).unwrap_err().fault;
        assert_eq!(fault("SHS 100x50x5"), SectionFault::UnknownName);
        assert_eq!(fault("é"), SectionFault::UnknownName);
        assert_eq!(fault("SHS 100x30"), SectionFault::WallTooThick);
        assert_eq!(fault("CHS 60x-4"), SectionFault::NotPositive { property: "thickness", value: -4.0 });

        let tube = Section::builder("tube").with_shape(Shape::Chs { diameter: 60.3, thickness: 4.0 });
        let fault = |builder: SectionBuilder| builder.build(&Units::MILLIMETRES).unwrap_err().fault;
        assert!(matches!(fault(tube.clone().with_area(7.07)), SectionFault::AreaDisagrees { .. }));
        assert!(matches!(fault(tube.clone().with_area(760.0)), SectionFault::AreaDisagrees { .. }));
        for radius in [1.99, 21.5, 199.0] {
            assert!(matches!(
                fault(tube.clone().with_radius_of_gyration(radius)),
                SectionFault::RadiusDisagrees { .. }
            ));
        }
        let shapeless = Section::builder("bar").with_area(700.0).with_radius_of_gyration(0.02);
        assert!(matches!(fault(shapeless), SectionFault::ImplausibleRadius { .. }));
        assert_eq!(fault(tube.with_class(5)), SectionFault::UnknownClass);
        assert_eq!(fault(Section::builder("nothing")), SectionFault::NoArea);
    }
}
