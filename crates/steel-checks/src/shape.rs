//! The geometry of each shape: its area, its second moment and how thin its walls are.

use std::f64::consts::PI;

use crate::error::SectionFault;
use crate::units::Conversions;

/// The outline of a section, by its outside dimensions.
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
}

/// The wall of a hollow section, by its ratio of width to thickness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wall {
    /// `d/t`.
    Round(f64),
    /// `(b − 3t)/t`, the flat width that both codes allow when the corner radius is not given.
    Flat(f64),
}

/// The ratios of width to thickness beyond which a code takes a wall to buckle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WallLimits {
    pub round: f64,
    pub flat: f64,
}

impl Wall {
    pub fn exceeds(self, limits: WallLimits) -> bool {
        match self {
            Self::Round(ratio) => ratio > limits.round,
            Self::Flat(ratio) => ratio > limits.flat,
        }
    }
}

/// In powers of the unit of length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moments {
    pub area: f64,
    pub second_moment: f64,
}

impl Shape {
    /// Each dimension, with its name in messages.
    pub(crate) fn dimensions(self) -> Vec<(&'static str, f64)> {
        match self {
            Self::Chs { diameter: width, thickness } | Self::Shs { width, thickness } => {
                vec![("width", width), ("thickness", thickness)]
            }
        }
    }

    pub(crate) fn wall(self) -> Wall {
        match self {
            Self::Chs { diameter, thickness } => Wall::Round(diameter / thickness),
            Self::Shs { width, thickness } => Wall::Flat(width / thickness - 3.0),
        }
    }

    pub(crate) fn moments(self, cold_formed: bool, conversions: Conversions) -> Result<Moments, SectionFault> {
        match self {
            Self::Chs { diameter, thickness } => round_tube(diameter, thickness),
            Self::Shs { width, thickness } => {
                let corners = CornerRadii::of(cold_formed, conversions.in_millimetres(thickness));
                square_tube(width, thickness, corners)
            }
        }
    }
}

/// The corner radii for calculation in EN 10210-2 and EN 10219-2, in thicknesses.
#[derive(Clone, Copy)]
struct CornerRadii {
    outside: f64,
    inside: f64,
}

impl CornerRadii {
    fn of(cold_formed: bool, thickness_in_mm: f64) -> Self {
        // The steps are at 6 and 10 mm. The extra thousandth absorbs the rounding of a change of units.
        match thickness_in_mm {
            _ if !cold_formed => Self { outside: 1.5, inside: 1.0 },
            ..=6.001 => Self { outside: 2.0, inside: 1.0 },
            ..=10.001 => Self { outside: 2.5, inside: 1.5 },
            _ => Self { outside: 3.0, inside: 2.0 },
        }
    }
}

fn round_tube(diameter: f64, thickness: f64) -> Result<Moments, SectionFault> {
    let bore = diameter - 2.0 * thickness;
    if bore < 0.0 {
        return Err(SectionFault::WallTooThick);
    }
    Ok(Moments {
        area: PI * (diameter - thickness) * thickness,
        second_moment: PI * (diameter.powi(4) - bore.powi(4)) / 64.0,
    })
}

fn square_tube(width: f64, thickness: f64, corners: CornerRadii) -> Result<Moments, SectionFault> {
    if width < 4.0 * thickness {
        return Err(SectionFault::WallTooThick);
    }
    let solid = rounded_square(width, corners.outside * thickness);
    let hole = rounded_square(width - 2.0 * thickness, corners.inside * thickness);
    Ok(Moments { area: solid.area - hole.area, second_moment: solid.second_moment - hole.second_moment })
}

/// A solid square with rounded corners, as a cross of rectangles and four quadrants.
fn rounded_square(width: f64, radius: f64) -> Moments {
    let flat = width - 2.0 * radius;
    let cross = (flat * width.powi(3) + 2.0 * radius * flat.powi(3)) / 12.0;
    let quadrants = PI * radius.powi(4) / 4.0 + 4.0 * flat * radius.powi(3) / 3.0 + PI * (radius * flat).powi(2) / 4.0;
    Moments { area: width * width - (4.0 - PI) * radius * radius, second_moment: cross + quadrants }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rounded_square_agrees_with_integration_by_strips() {
        const STRIPS: u32 = 200_000;
        let width = 10.0;
        for radius in [0.0, 1.5, 5.0] {
            let step = width / f64::from(STRIPS);
            let mut area = 0.0;
            let mut second_moment = 0.0;
            for strip in 0..STRIPS {
                let height = (f64::from(strip) + 0.5) * step - width / 2.0;
                let into_corner = (height.abs() - (width / 2.0 - radius)).max(0.0);
                let breadth = width - 2.0 * (radius - (radius * radius - into_corner * into_corner).sqrt());
                area += breadth * step;
                second_moment += breadth * step * height * height;
            }
            let moments = rounded_square(width, radius);
            assert!((moments.area / area - 1.0).abs() < 1e-6);
            assert!((moments.second_moment / second_moment - 1.0).abs() < 1e-6);
        }
    }

    #[test]
    fn a_tube_without_a_bore_is_a_bar_and_a_thicker_one_is_refused() {
        let bar = round_tube(2.0, 1.0).unwrap();
        assert_eq!((bar.area, bar.second_moment), (PI, PI / 4.0));
        assert_eq!(round_tube(2.0, 1.01).unwrap_err(), SectionFault::WallTooThick);
    }
}
