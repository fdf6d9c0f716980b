use std::ops::Range;

use crate::error::{SectionError, SectionFault};
use crate::shape::Shape;
use crate::units::Units;

/// A stated property over that of the dimensions. Too much is unsafe, so only what rounding and corners explain is
/// let through. Too little is safe, and is refused only where it points to a slip.
const TUBE_AREAS: Range<f64> = 0.8..1.04;
/// Fillets add to the plates of a rolled shape.
const ROLLED_AREAS: Range<f64> = 0.8..1.15;
const AGREEING_RADII: Range<f64> = 0.5..1.04;
/// `r / √A`. A solid bar has 0.28, a flat one a tenth of that, and the thinnest tubes 3.
const PLAUSIBLE_RADII: Range<f64> = 0.02..8.0;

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
    name: String,
    area: f64,
    radius_of_gyration: Option<f64>,
    shape: Option<Shape>,
    pub(crate) stated: Classification,
}

/// What a section's table says of it, beyond its geometry.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Classification {
    pub cold_formed: bool,
    pub class: Option<u8>,
    pub curve: Option<BucklingCurve>,
    pub slender: Option<bool>,
}

impl Section {
    /// A hot-finished section named by its dimensions in mm: `CHS 60.3x4`, `SHS 100x100x5` or `SHS 100x5`.
    ///
    /// # Errors
    /// If the name has another form, or the dimensions are impossible.
    pub fn named(name: &str, units: &Units) -> Result<Self, SectionError> {
        let unknown = || SectionError { section: name.into(), fault: SectionFault::UnknownName };
        let capitals = name.trim().to_uppercase().replace('×', "X");
        let (prefix, dimensions) = capitals.split_at_checked(3).ok_or_else(unknown)?;
        let dimensions: Option<Vec<f64>> = dimensions.split('X').map(|part| part.trim().parse().ok()).collect();
        let mm = units.conversions().millimetre();
        let square = |b: f64, t: f64| {
            Self::builder(format!("SHS {b}x{b}x{t}")).with_shape(Shape::Shs { width: b * mm, thickness: t * mm })
        };
        let builder = match (prefix, dimensions.as_deref()) {
            ("CHS", Some(&[d, t])) => {
                Self::builder(format!("CHS {d}x{t}")).with_shape(Shape::Chs { diameter: d * mm, thickness: t * mm })
            }
            ("SHS", Some(&[b, t])) => square(b, t),
            ("SHS", Some(&[b, h, t])) if b == h => square(b, t),
            _ => return Err(unknown()),
        };
        builder.build(units)
    }

    /// Starts a section of your own. It needs a shape or an area.
    pub fn builder(name: impl Into<String>) -> SectionBuilder {
        SectionBuilder {
            name: name.into(),
            shape: None,
            area: None,
            radius_of_gyration: None,
            stated: Classification::default(),
        }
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

    /// Whether it is cold-formed.
    pub fn is_cold_formed(&self) -> bool {
        self.stated.cold_formed
    }
}

/// Describes a [`Section`]. A property that is stated takes the place of the one computed from the shape.
#[derive(Clone, Debug)]
#[must_use]
pub struct SectionBuilder {
    name: String,
    shape: Option<Shape>,
    area: Option<f64>,
    radius_of_gyration: Option<f64>,
    stated: Classification,
}

impl SectionBuilder {
    /// Sets the shape, from which the properties and the class follow.
    pub fn with_shape(mut self, shape: Shape) -> Self {
        self.shape = Some(shape);
        self
    }

    /// Sets whether it is cold-formed, which changes its corners and its buckling curve. Default: hot-finished.
    pub fn with_cold_forming(mut self, cold_formed: bool) -> Self {
        self.stated.cold_formed = cold_formed;
        self
    }

    /// States the area.
    pub fn with_area(mut self, area: f64) -> Self {
        self.area = Some(area);
        self
    }

    /// States the radius of gyration about the weaker axis.
    pub fn with_radius_of_gyration(mut self, radius: f64) -> Self {
        self.radius_of_gyration = Some(radius);
        self
    }

    /// States the class in compression to EN 1993-1-1, from 1 to 4.
    pub fn with_class(mut self, class: u8) -> Self {
        self.stated.class = Some(class);
        self
    }

    /// States the buckling curve to EN 1993-1-1.
    pub fn with_curve(mut self, curve: BucklingCurve) -> Self {
        self.stated.curve = Some(curve);
        self
    }

    /// States whether any wall is slender in compression to AISC.
    pub fn with_slender_walls(mut self, slender: bool) -> Self {
        self.stated.slender = Some(slender);
        self
    }

    /// Computes the properties that were not stated, and checks those that were.
    ///
    /// # Errors
    /// The first thing that is impossible or implausible.
    pub fn build(self, units: &Units) -> Result<Section, SectionError> {
        self.section(units).map_err(|fault| SectionError { section: self.name, fault })
    }

    fn section(&self, units: &Units) -> Result<Section, SectionFault> {
        self.check_ranges()?;
        let mut area = self.area;
        let mut radius_of_gyration = self.radius_of_gyration;
        if let Some(shape) = self.shape {
            let moments = shape.moments(self.stated.cold_formed, units.conversions())?;
            self.compare_with_dimensions(shape, units)?;
            area = area.or(Some(moments.area / units.conversions().area_in_square_lengths));
            radius_of_gyration = radius_of_gyration.or(shape.is_hollow().then(|| moments.radius_of_gyration()));
        }
        let area = area.ok_or(SectionFault::NoArea)?;
        if let Some(radius) = radius_of_gyration {
            check_radius(radius, area, units)?;
        }
        Ok(Section { name: self.name.clone(), area, radius_of_gyration, shape: self.shape, stated: self.stated })
    }

    /// Makers round their corners differently, so a tube may have as much as the tighter corners give, and as little
    /// as the wider ones.
    fn compare_with_dimensions(&self, shape: Shape, units: &Units) -> Result<(), SectionFault> {
        let conversions = units.conversions();
        let either_corners = [shape.moments(false, conversions)?, shape.moments(true, conversions)?];
        let agrees = |stated: f64, computed: [f64; 2], ratios: &Range<f64>| {
            computed.iter().any(|computed| ratios.contains(&(stated / computed)))
        };
        let own = usize::from(self.stated.cold_formed);

        let areas = either_corners.map(|moments| moments.area / conversions.area_in_square_lengths);
        let ratios = if shape.is_hollow() { TUBE_AREAS } else { ROLLED_AREAS };
        if let Some(stated) = self.area.filter(|&area| !agrees(area, areas, &ratios)) {
            return Err(SectionFault::AreaDisagrees {
                stated,
                computed: areas[own],
                unit: units.area.name.to_string(),
            });
        }
        let radii = either_corners.map(|moments| moments.radius_of_gyration());
        // Two angles that meet at their shorter legs can be far weaker than the most that they could be.
        let least = if matches!(shape, Shape::DoubleAngle { .. }) { 0.2 } else { AGREEING_RADII.start };
        let ratios = least..AGREEING_RADII.end;
        if let Some(stated) = self.radius_of_gyration.filter(|&radius| !agrees(radius, radii, &ratios)) {
            let unit = units.length.name.to_string();
            return Err(SectionFault::RadiusDisagrees { stated, computed: radii[own], unit });
        }
        Ok(())
    }

    fn check_ranges(&self) -> Result<(), SectionFault> {
        let mut given = self.shape.map(Shape::dimensions).unwrap_or_default();
        given.extend(self.area.map(|area| ("area", area)));
        given.extend(self.radius_of_gyration.map(|radius| ("radius_of_gyration", radius)));
        for (property, value) in given {
            if !(value > 0.0 && value.is_finite()) {
                return Err(SectionFault::NotPositive { property, value });
            }
        }
        match self.stated.class {
            None | Some(1..=4) => Ok(()),
            Some(_) => Err(SectionFault::UnknownClass),
        }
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
        check_radius(self.radius(area), area, units)
    }
}

fn check_radius(radius: f64, area: f64, units: &Units) -> Result<(), SectionFault> {
    let side_of_equal_square = (area * units.conversions().area_in_square_lengths).sqrt();
    if PLAUSIBLE_RADII.contains(&(radius / side_of_equal_square)) {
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
