//! The properties of tubes.

use std::f64::consts::PI;

use super::moments::{FILLET_AREA, FILLET_FIRST_MOMENT};
use super::properties::SectionProperties;
use crate::error::SectionFault;

/// How a tube is made, which decides its corners and its buckling curve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Forming {
    /// EN 10210.
    #[default]
    Hot,
    /// EN 10219.
    Cold,
    /// ASTM A500 or A53. It counts as cold-formed.
    American,
}

/// The corner radii for calculation.
#[derive(Clone, Copy)]
pub(crate) struct Corners {
    outside: f64,
    inside: f64,
}

impl Corners {
    pub fn of(forming: Forming, thickness: f64, thickness_in_mm: f64) -> Self {
        // The steps are at 6 and 10 mm. The extra thousandth absorbs the rounding of a change of units.
        let (outside, inside) = match (forming, thickness_in_mm) {
            (Forming::Hot, _) => (1.5, 1.0),
            (Forming::American, _) | (_, ..=6.001) => (2.0, 1.0),
            (_, ..=10.001) => (2.5, 1.5),
            _ => (3.0, 2.0),
        };
        Self { outside: outside * thickness, inside: inside * thickness }
    }
}

pub(crate) fn round(diameter: f64, thickness: f64) -> Result<SectionProperties, SectionFault> {
    let bore = diameter - 2.0 * thickness;
    if bore < 0.0 {
        return Err(SectionFault::WallTooThick);
    }
    let second_moment = PI * (diameter.powi(4) - bore.powi(4)) / 64.0;
    Ok(SectionProperties::new(PI * (diameter - thickness) * thickness, [second_moment; 2]))
}

pub(crate) fn rectangular(
    height: f64,
    width: f64,
    thickness: f64,
    corners: Corners,
) -> Result<SectionProperties, SectionFault> {
    if height.min(width) < 4.0 * thickness {
        return Err(SectionFault::WallTooThick);
    }
    let area = |height: f64, width: f64, radius: f64| width * height - (4.0 - PI) * radius * radius;
    let less_hole = |of_solid: fn(f64, f64, f64) -> f64, depth: f64, breadth: f64| {
        of_solid(depth, breadth, corners.outside)
            - of_solid(depth - 2.0 * thickness, breadth - 2.0 * thickness, corners.inside)
    };
    let second_moments = [less_hole(second_moment, height, width), less_hole(second_moment, width, height)];
    Ok(SectionProperties::new(less_hole(area, height, width), second_moments))
}

/// Of a solid rectangle with rounded corners, as a cross of rectangles and four quadrants, bent across its depth.
fn second_moment(depth: f64, breadth: f64, radius: f64) -> f64 {
    let flat = depth - 2.0 * radius;
    let cross = ((breadth - 2.0 * radius) * depth.powi(3) + 2.0 * radius * flat.powi(3)) / 12.0;
    let quadrants = PI * radius.powi(4) / 4.0 + 4.0 * flat * radius.powi(3) / 3.0 + PI * (radius * flat).powi(2) / 4.0;
    cross + quadrants
}

pub(crate) fn round_plastic_modulus(diameter: f64, thickness: f64) -> f64 {
    (diameter.powi(3) - (diameter - 2.0 * thickness).powi(3)) / 6.0
}

/// Bent across its depth.
pub(crate) fn rectangular_plastic_modulus(depth: f64, breadth: f64, thickness: f64, corners: Corners) -> f64 {
    let of_solid = |depth: f64, breadth: f64, radius: f64| {
        let corner = FILLET_AREA * radius * radius * depth / 2.0 - FILLET_FIRST_MOMENT * radius.powi(3);
        breadth * depth * depth / 4.0 - 4.0 * corner
    };
    of_solid(depth, breadth, corners.outside)
        - of_solid(depth - 2.0 * thickness, breadth - 2.0 * thickness, corners.inside)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rectangular_tube_agrees_with_integration_by_strips() {
        const STRIPS: u32 = 200_000;
        let (height, width, thickness) = (100.0, 60.0, 8.0);
        let breadth_at = |level: f64, depth: f64, breadth: f64, radius: f64| {
            let into_corner = (level - (depth / 2.0 - radius)).max(0.0);
            let rounded = breadth - 2.0 * (radius - (radius * radius - into_corner * into_corner).sqrt());
            if level < depth / 2.0 { rounded } else { 0.0 }
        };
        for forming in [Forming::Hot, Forming::Cold, Forming::American] {
            let corners = Corners::of(forming, thickness, thickness);
            let step = height / f64::from(STRIPS);
            let mut integrals = [0.0; 3];
            for level in (0..STRIPS).map(|strip| ((f64::from(strip) + 0.5) * step - height / 2.0).abs()) {
                let hole = breadth_at(level, height - 2.0 * thickness, width - 2.0 * thickness, corners.inside);
                for (power, integral) in (0..).zip(&mut integrals) {
                    *integral += (breadth_at(level, height, width, corners.outside) - hole) * step * level.powi(power);
                }
            }
            let tube = rectangular(height, width, thickness, corners).unwrap();
            let found =
                [tube.area, rectangular_plastic_modulus(height, width, thickness, corners), tube.second_moments[0]];
            assert!(found.iter().zip(integrals).all(|(found, integral)| (found / integral - 1.0).abs() < 1e-6));
        }
    }

    #[test]
    fn a_tube_without_a_bore_is_a_bar_and_a_thicker_one_is_refused() {
        let bar = round(2.0, 1.0).unwrap();
        assert_eq!((bar.area, bar.second_moments), (PI, [PI / 4.0; 2]));
        assert_eq!(round_plastic_modulus(2.0, 1.0), 8.0 / 6.0);
        assert_eq!(round(2.0, 1.01).unwrap_err(), SectionFault::WallTooThick);
    }
}
