//! The shapes of sections, by their dimensions.

use super::flanged::Flanged;
use super::hollow::{self, Corners, Forming};
use super::properties::SectionProperties;
use super::rolled::{self, AngleDetails};
use super::wall::{Element, Wall};
use crate::error::SectionFault;
use crate::units::Conversions;

/// The outline of a section, by its outside dimensions.
///
/// Its properties and its class follow from these. A rolled shape is taken to have parallel flanges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A circular hollow section.
    Chs {
        /// The outside diameter.
        diameter: f64,
        /// The wall's thickness.
        thickness: f64,
    },
    /// A square hollow section, with the corners of EN 10210-2 or, if it is cold-formed, EN 10219-2.
    Shs {
        /// The outside width.
        width: f64,
        /// The wall's thickness.
        thickness: f64,
    },
    /// A rectangular hollow section, with the same corners.
    Rhs {
        /// The outside height.
        height: f64,
        /// The outside width.
        width: f64,
        /// The wall's thickness.
        thickness: f64,
    },
    /// A rolled angle.
    Angle {
        /// One leg.
        height: f64,
        /// The other.
        width: f64,
        /// The legs' thickness.
        thickness: f64,
    },
    /// Two angles back to back, joined so that they act as one.
    DoubleAngle {
        /// The legs that are back to back.
        height: f64,
        /// The other.
        width: f64,
        /// The legs' thickness.
        thickness: f64,
    },
    /// A rolled I or H section.
    I(Flanged),
    /// A rolled channel.
    Channel(Flanged),
    /// A tee cut from a rolled I section.
    Tee(Flanged),
    /// A solid round bar.
    Bar {
        /// Its diameter.
        diameter: f64,
    },
}

impl Shape {
    /// Each dimension that must be above 0, with its name in messages.
    pub(crate) fn dimensions(self) -> Vec<(&'static str, f64)> {
        match self {
            Self::Chs { diameter: width, thickness } | Self::Shs { width, thickness } => {
                vec![("width", width), ("thickness", thickness)]
            }
            Self::Rhs { height, width, thickness }
            | Self::Angle { height, width, thickness }
            | Self::DoubleAngle { height, width, thickness } => {
                vec![("height", height), ("width", width), ("thickness", thickness)]
            }
            Self::I(shape) | Self::Channel(shape) | Self::Tee(shape) => {
                let mut dimensions = vec![
                    ("height", shape.height),
                    ("width", shape.width),
                    ("thickness", shape.web_thickness),
                    ("flange_thickness", shape.flange_thickness),
                ];
                dimensions.extend((shape.root_radius != 0.0).then_some(("root_radius", shape.root_radius)));
                dimensions
            }
            Self::Bar { diameter } => vec![("width", diameter)],
        }
    }

    /// Whether it is a tube.
    pub fn is_hollow(self) -> bool {
        matches!(self, Self::Chs { .. } | Self::Shs { .. } | Self::Rhs { .. })
    }

    /// Whether it is an I section without fillets, which is taken as welded from plates.
    pub fn is_welded(self) -> bool {
        matches!(self, Self::I(shape) if shape.root_radius == 0.0)
    }

    /// That of its thickest part.
    pub(crate) fn thickness(self) -> f64 {
        match self {
            Self::Chs { thickness, .. }
            | Self::Shs { thickness, .. }
            | Self::Rhs { thickness, .. }
            | Self::Angle { thickness, .. }
            | Self::DoubleAngle { thickness, .. }
            | Self::Bar { diameter: thickness } => thickness,
            Self::I(shape) | Self::Channel(shape) | Self::Tee(shape) => shape.flange_thickness.max(shape.web_thickness),
        }
    }

    /// The parts that can buckle locally.
    pub(crate) fn elements(self) -> impl Iterator<Item = Element> {
        let flat = |side: f64, thickness, count| Element { wall: Wall::Flat(side / thickness - 3.0), thickness, count };
        let legs = |legs: [f64; 2], thickness: f64, count| {
            let mean = (legs[0] + legs[1]) / 2.0 / thickness;
            legs.map(|leg| Some(Element { wall: Wall::Leg { own: leg / thickness, mean }, thickness, count }))
        };
        let elements = match self {
            Self::Chs { diameter, thickness } => {
                [Some(Element { wall: Wall::Round(diameter / thickness), thickness, count: 1.0 }), None]
            }
            Self::Shs { width, thickness } => [Some(flat(width, thickness, 4.0)), None],
            Self::Rhs { height, width, thickness } => [height, width].map(|side| Some(flat(side, thickness, 2.0))),
            Self::Angle { height, width, thickness } => legs([height, width], thickness, 1.0),
            Self::DoubleAngle { height, width, thickness } => legs([height, width], thickness, 2.0),
            Self::I(shape) => [shape.web(), shape.flanges(2.0, 2.0, self.is_welded())].map(Some),
            Self::Channel(shape) => [shape.web(), shape.flanges(2.0, 1.0, false)].map(Some),
            Self::Tee(shape) => {
                let thickness = shape.web_thickness;
                let stem = Element { wall: Wall::Stem(shape.height / thickness), thickness, count: 1.0 };
                [stem, shape.flanges(1.0, 2.0, false)].map(Some)
            }
            Self::Bar { .. } => [None; 2],
        };
        elements.into_iter().flatten()
    }

    /// The same plates with nothing in their corners.
    pub(crate) fn without_fillets(self) -> Self {
        match self {
            Self::I(shape) => Self::I(Flanged { root_radius: 0.0, ..shape }),
            Self::Channel(shape) => Self::Channel(Flanged { root_radius: 0.0, ..shape }),
            Self::Tee(shape) => Self::Tee(Flanged { root_radius: 0.0, ..shape }),
            other => other,
        }
    }

    pub(crate) fn properties(
        self,
        forming: Forming,
        details: AngleDetails,
        conversions: Conversions,
    ) -> Result<SectionProperties, SectionFault> {
        let corners = |thickness| Corners::of(forming, thickness, conversions.in_millimetres(thickness));
        match self {
            Self::Chs { diameter, thickness } => hollow::round(diameter, thickness),
            Self::Shs { width, thickness } => hollow::rectangular(width, width, thickness, corners(thickness)),
            Self::Rhs { height, width, thickness } => hollow::rectangular(height, width, thickness, corners(thickness)),
            Self::Angle { height, width, thickness } => rolled::angle(height, width, thickness, details),
            Self::DoubleAngle { height, width, thickness } => {
                let one = rolled::angle(height, width, thickness, details)?;
                Ok(rolled::double_angle(one, thickness, details.gap.unwrap_or(0.0)))
            }
            Self::I(shape) => rolled::i_section(shape),
            Self::Channel(shape) => rolled::channel(shape),
            Self::Tee(shape) => rolled::tee(shape),
            Self::Bar { diameter } => hollow::round(diameter, diameter / 2.0),
        }
    }
}
