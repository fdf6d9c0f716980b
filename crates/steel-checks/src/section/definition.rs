//! A section, and what is known of a member that may have only an area.

use super::hollow::Forming;
use super::properties::SectionProperties;
use super::shape::Shape;

/// A buckling curve of EN 1993-1-1, table 6.2, from the most favourable to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    pub(crate) properties: Option<SectionProperties>,
    /// The share of its shape's second moment about each axis that its stated area and radius bear out.
    pub(crate) bending_shares: [f64; 2],
    pub(crate) stated: Classification,
}

/// What a section's table says of it, beyond its geometry.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Classification {
    /// How a tube is made.
    pub forming: Forming,
    /// The class in compression to EN 1993-1-1, from 1 to 4.
    pub class: Option<u8>,
    /// The buckling curve to EN 1993-1-1.
    pub curve: Option<BucklingCurve>,
    /// Whether any wall is slender in compression to AISC.
    pub slender: Option<bool>,
    /// The product standard whose dimensions it has.
    pub standard: Option<&'static str>,
}

impl Section {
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

    /// The properties that follow from its shape, if it has one. A stated area or radius does not change them.
    pub fn properties(&self) -> Option<&SectionProperties> {
        self.properties.as_ref()
    }

    /// The second moments of area about y-y and z-z, in the fourth power of the unit of length, if it has a shape. They
    /// are lowered in proportion where the stated area or radius is below that of the dimensions.
    pub fn second_moments(&self) -> Option<[f64; 2]> {
        let properties = self.properties.as_ref()?;
        Some([0, 1].map(|axis| properties.second_moments[axis] * self.bending_shares[axis]))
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

/// What is known of a member's cross-section.
#[derive(Clone, Copy, Debug)]
pub enum CrossSection<'a> {
    /// Only its area.
    Area(f64),
    /// A whole section.
    Section(&'a Section),
}

impl<'a> From<&'a Section> for CrossSection<'a> {
    fn from(section: &'a Section) -> Self {
        Self::Section(section)
    }
}

impl<'a> CrossSection<'a> {
    /// Its gross area.
    #[inline]
    pub fn area(self) -> f64 {
        match self {
            Self::Area(area) => area,
            Self::Section(section) => section.area(),
        }
    }

    /// The section, unless only the area is known.
    #[inline]
    pub fn section(self) -> Option<&'a Section> {
        match self {
            Self::Area(_) => None,
            Self::Section(section) => Some(section),
        }
    }
}
