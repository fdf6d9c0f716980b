//! The shapes of sections, by their dimensions.

use crate::error::SectionFault;
use crate::moments::{Moments, Plate, rectangular_tube, round_tube};
use crate::units::Conversions;
use crate::wall::Wall;

/// The outline of a section, by its outside dimensions.
///
/// The properties of a tube follow from these. Those of a rolled shape depend on its fillets and tapers too, so its
/// radius of gyration must be stated, and the dimensions serve to classify it and to check what is stated.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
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
        /// One outside dimension.
        height: f64,
        /// The other.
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
        /// One leg of each.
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
}

/// The dimensions of a shape that has a web and flanges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flanged {
    pub(crate) height: f64,
    pub(crate) width: f64,
    web_thickness: f64,
    pub(crate) flange_thickness: f64,
    root_radius: f64,
}

impl Flanged {
    /// Without fillets, which is the safe side for its class.
    pub fn new(height: f64, width: f64, web_thickness: f64, flange_thickness: f64) -> Self {
        Self { height, width, web_thickness, flange_thickness, root_radius: 0.0 }
    }

    /// Sets the radius of the fillets between the web and the flanges.
    #[must_use]
    pub fn with_root_radius(self, root_radius: f64) -> Self {
        Self { root_radius, ..self }
    }

    fn web(self) -> Wall {
        Wall::Web((self.height - 2.0 * (self.flange_thickness + self.root_radius)) / self.web_thickness)
    }

    /// For a flange that stands out on this many sides of the web.
    fn flange(self, sides: f64) -> Wall {
        let clear = (self.width - self.web_thickness) / sides - self.root_radius;
        Wall::Flange { clear: clear / self.flange_thickness, whole: self.width / sides / self.flange_thickness }
    }

    /// The web starts `web_at` from the flanges' left edge.
    fn moments(self, flanges: u8, web_at: f64) -> Result<Moments, SectionFault> {
        let Self { height, width, web_thickness, flange_thickness, root_radius } = self;
        let web_depth = height - f64::from(flanges) * flange_thickness;
        if web_depth <= f64::from(flanges) * root_radius || width <= web_thickness + root_radius {
            return Err(SectionFault::WallTooThick);
        }
        let mut plates = vec![
            Plate { corner: [0.0, 0.0], sides: [width, flange_thickness] },
            Plate { corner: [web_at, flange_thickness], sides: [web_thickness, web_depth] },
        ];
        if flanges == 2 {
            plates.push(Plate { corner: [0.0, height - flange_thickness], sides: [width, flange_thickness] });
        }
        Ok(Moments::of_plates(&plates))
    }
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
        }
    }

    /// Whether it is a tube.
    pub fn is_hollow(self) -> bool {
        matches!(self, Self::Chs { .. } | Self::Shs { .. } | Self::Rhs { .. })
    }

    /// Whether `is_too_thin` holds for any of its walls.
    pub(crate) fn has_wall(self, is_too_thin: impl Fn(Wall) -> bool) -> bool {
        match self {
            Self::Chs { diameter, thickness } => is_too_thin(Wall::Round(diameter / thickness)),
            Self::Shs { width, thickness } => is_too_thin(Wall::Flat(width / thickness - 3.0)),
            Self::Rhs { height, width, thickness } => is_too_thin(Wall::Flat(height.max(width) / thickness - 3.0)),
            Self::Angle { height, width, thickness } | Self::DoubleAngle { height, width, thickness } => {
                let mean = (height + width) / 2.0;
                is_too_thin(Wall::Legs { longer: height.max(width) / thickness, mean: mean / thickness })
            }
            Self::I(shape) => is_too_thin(shape.web()) || is_too_thin(shape.flange(2.0)),
            Self::Channel(shape) => is_too_thin(shape.web()) || is_too_thin(shape.flange(1.0)),
            Self::Tee(shape) => {
                is_too_thin(Wall::Stem(shape.height / shape.web_thickness)) || is_too_thin(shape.flange(2.0))
            }
        }
    }

    /// Exact for a tube. A rolled shape is taken as plates without fillets.
    pub(crate) fn moments(self, cold_formed: bool, conversions: Conversions) -> Result<Moments, SectionFault> {
        let tube = |height, width, thickness| {
            rectangular_tube([height, width], thickness, cold_formed, conversions.in_millimetres(thickness))
        };
        match self {
            Self::Chs { diameter, thickness } => round_tube(diameter, thickness),
            Self::Shs { width, thickness } => tube(width, width, thickness),
            Self::Rhs { height, width, thickness } => tube(height, width, thickness),
            Self::Angle { height, width, thickness } => Ok(Moments::of_plates(&legs(height, width, thickness)?)),
            // Neither the gap nor which legs meet is known, so this is the most that the weaker axis can have.
            Self::DoubleAngle { height, width, thickness } => {
                let one = Moments::about_stronger_side(&legs(height, width, thickness)?);
                Ok(Moments { area: 2.0 * one.area, second_moment: 2.0 * one.second_moment })
            }
            Self::I(shape) => shape.moments(2, (shape.width - shape.web_thickness) / 2.0),
            Self::Channel(shape) => shape.moments(2, 0.0),
            Self::Tee(shape) => shape.moments(1, (shape.width - shape.web_thickness) / 2.0),
        }
    }
}

fn legs(height: f64, width: f64, thickness: f64) -> Result<[Plate; 2], SectionFault> {
    if thickness >= height.min(width) {
        return Err(SectionFault::WallTooThick);
    }
    Ok([
        Plate { corner: [0.0, 0.0], sides: [thickness, height] },
        Plate { corner: [thickness, 0.0], sides: [width - thickness, thickness] },
    ])
}
