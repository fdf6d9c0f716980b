//! Puts a section together from its dimensions and what is stated of it, and checks that the two agree.

use std::ops::Range;

use super::definition::{Classification, Section};
use super::gyration::check_radius;
use super::hollow::Forming;
use super::properties::SectionProperties;
use super::rolled::AngleDetails;
use super::shape::Shape;
use crate::error::{SectionError, SectionFault};
use crate::units::Units;

/// A stated property over that of the dimensions. Too much is unsafe, so only what rounding and corners explain is
/// let through. Too little is safe, and is refused only where it points to a slip.
const TUBE_AREAS: Range<f64> = 0.8..1.04;
/// Fillets add to the plates of a rolled shape.
const ROLLED_AREAS: Range<f64> = 0.8..1.15;
const AGREEING_RADII: Range<f64> = 0.5..1.04;
/// Without its gap, it is not known which legs of a double angle meet, so the weaker axis may be either.
const RADII_WITHOUT_GAP: Range<f64> = 0.12..1.04;
/// Tapered flanges leave at least this share of the radius of gyration that parallel ones give.
const TAPERED_RADIUS: f64 = 0.85;

/// Describes a [`Section`]. A property that is stated takes the place of the one computed from the shape.
///
/// It needs a shape or an area.
#[derive(Clone, Debug, Default)]
pub struct SectionBuilder {
    /// The section's name.
    pub name: String,
    /// The shape, from which the properties and the class follow.
    pub shape: Option<Shape>,
    /// The fillets of an angle, and the gap between two.
    pub details: AngleDetails,
    /// The dimensions of such a shape overstate its radius of gyration, so that must be stated.
    pub has_tapered_flanges: bool,
    /// The gross area.
    pub area: Option<f64>,
    /// The radius of gyration about the weaker axis.
    pub radius_of_gyration: Option<f64>,
    /// What its table says of it, beyond its geometry.
    pub stated: Classification,
}

impl SectionBuilder {
    /// A section of which only the shape is known.
    pub fn of_shape(name: impl Into<String>, shape: Shape) -> Self {
        Self { name: name.into(), shape: Some(shape), ..Self::default() }
    }

    /// Computes the properties that were not stated, and checks those that were.
    ///
    /// # Errors
    /// The first thing that is impossible or implausible.
    pub fn build(self, units: &Units) -> Result<Section, SectionError> {
        match self.build_with_doubt(units)? {
            (section, None) => Ok(section),
            (section, Some(fault)) => Err(SectionError { section: section.name, fault }),
        }
    }

    /// As [`build`](Self::build), but a radius that only its stated class rules out is returned beside the section.
    ///
    /// # Errors
    /// The first other thing that is impossible or implausible.
    pub fn build_with_doubt(self, units: &Units) -> Result<(Section, Option<SectionFault>), SectionError> {
        let section = self.section(units).map_err(|fault| SectionError { section: self.name, fault })?;
        // A shape's walls are classified by its dimensions, with which the radius has been compared.
        let radius = section.radius_of_gyration.filter(|_| section.shape.is_none());
        let doubt =
            radius.and_then(|radius| check_radius(radius, section.area, section.stated.thinnest_tube(), units).err());
        Ok((section, doubt))
    }

    fn section(&self, units: &Units) -> Result<Section, SectionFault> {
        self.check_ranges()?;
        let conversions = units.conversions();
        let properties = self.shape.map(|shape| shape.properties(self.stated.forming, self.details, conversions));
        let properties = properties.transpose()?;
        if let Some((shape, own)) = self.shape.zip(properties) {
            self.compare_with_dimensions(shape, own, units)?;
        }
        let computed_area = properties.map(|properties| properties.area / conversions.area_in_square_lengths);
        let area = self.area.or(computed_area).ok_or(SectionFault::NoArea)?;
        let computed_radius = properties.filter(|_| !self.has_tapered_flanges).map(|own| own.least_radius());
        let radius_of_gyration = self.radius_of_gyration.or(computed_radius);
        if let Some(radius) = radius_of_gyration {
            check_radius(radius, area, None, units)?;
        }
        let radii = properties.zip(radius_of_gyration).and_then(|(properties, least)| self.radii(properties, least));
        let bending_shares = properties.zip(computed_area).map_or([1.0; 2], |(properties, computed_area)| {
            let shares = self.radius_shares(properties, radius_of_gyration, radii);
            shares.map(|share| (area / computed_area).min(1.0) * share.min(1.0).powi(2))
        });
        let (name, shape, stated) = (self.name.clone(), self.shape, self.stated);
        Ok(Section { name, area, radius_of_gyration, radii, shape, properties, bending_shares, stated })
    }

    /// The radius of gyration that is used about each axis, over that of the dimensions.
    fn radius_shares(&self, own: SectionProperties, least: Option<f64>, radii: Option<[f64; 2]>) -> [f64; 2] {
        match least {
            None => [TAPERED_RADIUS; 2],
            Some(least) if matches!(self.shape, Some(Shape::Angle { .. })) => [least / own.least_radius(); 2],
            Some(least) => [0, 1].map(|axis| radii.map_or(least, |radii| radii[axis]) / own.radii()[axis]),
        }
    }

    fn lacks_gap(&self) -> bool {
        matches!(self.shape, Some(Shape::DoubleAngle { .. })) && self.details.gap.is_none()
    }

    /// A `least` radius that is below that of the dimensions lowers the other in proportion.
    fn radii(&self, properties: SectionProperties, least: f64) -> Option<[f64; 2]> {
        let [y, z] = properties.radii();
        let has_unknown_axis = self.lacks_gap() && self.radius_of_gyration.is_some();
        if y == z || has_unknown_axis || matches!(self.shape, Some(Shape::Angle { .. })) {
            return None;
        }
        let greater = (y.max(z) * (least / y.min(z)).min(1.0)).max(least);
        Some(if y < z { [least, greater] } else { [greater, least] })
    }

    /// Makers round their corners differently, so a section may have as much as any corners give, and as little.
    fn compare_with_dimensions(&self, shape: Shape, own: SectionProperties, units: &Units) -> Result<(), SectionFault> {
        let conversions = units.conversions();
        let bare = AngleDetails { gap: self.details.gap, ..AngleDetails::default() };
        let others = [Forming::Hot, Forming::Cold, Forming::American]
            .map(|forming| shape.without_fillets().properties(forming, bare, conversions).unwrap_or(own));
        let agrees = |stated: f64, property: &dyn Fn(&SectionProperties) -> f64, ratios: Range<f64>| {
            others.iter().chain([&own]).any(|computed| ratios.contains(&(stated / property(computed))))
        };

        let area = |properties: &SectionProperties| properties.area / conversions.area_in_square_lengths;
        let ratios = if shape.is_hollow() { TUBE_AREAS } else { ROLLED_AREAS };
        if let Some(stated) = self.area.filter(|&stated| !agrees(stated, &area, ratios)) {
            return Err(SectionFault::AreaDisagrees {
                stated,
                computed: area(&own),
                unit: units.area.name.to_string(),
            });
        }
        let radius = |properties: &SectionProperties| match properties.radii() {
            [y, z] if self.lacks_gap() => y.max(z),
            _ => properties.least_radius(),
        };
        let ratios = if self.lacks_gap() { RADII_WITHOUT_GAP } else { AGREEING_RADII };
        if let Some(stated) = self.radius_of_gyration.filter(|&stated| !agrees(stated, &radius, ratios)) {
            let unit = units.length.name.to_string();
            return Err(SectionFault::RadiusDisagrees { stated, computed: own.least_radius(), unit });
        }
        Ok(())
    }

    fn check_ranges(&self) -> Result<(), SectionFault> {
        let mut given = self.shape.map(Shape::dimensions).unwrap_or_default();
        given.extend(self.area.map(|area| ("area", area)));
        given.extend(self.radius_of_gyration.map(|radius| ("radius_of_gyration", radius)));
        let AngleDetails { root_radius, toe_radius, gap } = self.details;
        let optional = [("root_radius", root_radius), ("toe_radius", toe_radius), ("gap", gap.unwrap_or(0.0))];
        given.extend(optional.into_iter().filter(|&(_, value)| value != 0.0));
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
