//! Areas and second moments.

use std::f64::consts::PI;

use crate::error::SectionFault;

/// In powers of the unit of length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moments {
    pub area: f64,
    /// About the weaker axis.
    pub second_moment: f64,
}

/// A rectangle along the axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plate {
    pub corner: [f64; 2],
    pub sides: [f64; 2],
}

/// About the centroid.
struct Inertia {
    area: f64,
    along_each_axis: [f64; 2],
    product: f64,
}

impl Inertia {
    fn of(plates: &[Plate]) -> Self {
        let area_of = |plate: &Plate| plate.sides[0] * plate.sides[1];
        let middle = |plate: &Plate, axis: usize| plate.corner[axis] + plate.sides[axis] / 2.0;
        let area: f64 = plates.iter().map(area_of).sum();
        let centroid =
            [0, 1].map(|axis| plates.iter().map(|plate| area_of(plate) * middle(plate, axis)).sum::<f64>() / area);
        let mut inertia = Self { area, along_each_axis: [0.0; 2], product: 0.0 };
        for plate in plates {
            let offset = [0, 1].map(|axis| middle(plate, axis) - centroid[axis]);
            for (axis, sum) in inertia.along_each_axis.iter_mut().enumerate() {
                *sum += area_of(plate) * (offset[axis].powi(2) + plate.sides[axis].powi(2) / 12.0);
            }
            inertia.product += area_of(plate) * offset[0] * offset[1];
        }
        inertia
    }
}

impl Moments {
    /// About the weaker principal axis.
    pub fn of_plates(plates: &[Plate]) -> Self {
        let Inertia { area, along_each_axis: [a, b], product } = Inertia::of(plates);
        Self { area, second_moment: (a + b) / 2.0 - ((a - b) / 2.0).hypot(product) }
    }

    /// About the stronger of the two axes along the plates.
    pub fn about_stronger_side(plates: &[Plate]) -> Self {
        let Inertia { area, along_each_axis: [a, b], .. } = Inertia::of(plates);
        Self { area, second_moment: a.max(b) }
    }

    pub fn radius_of_gyration(self) -> f64 {
        (self.second_moment / self.area).sqrt()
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

pub(crate) fn round_tube(diameter: f64, thickness: f64) -> Result<Moments, SectionFault> {
    let bore = diameter - 2.0 * thickness;
    if bore < 0.0 {
        return Err(SectionFault::WallTooThick);
    }
    Ok(Moments {
        area: PI * (diameter - thickness) * thickness,
        second_moment: PI * (diameter.powi(4) - bore.powi(4)) / 64.0,
    })
}

pub(crate) fn rectangular_tube(
    sides: [f64; 2],
    thickness: f64,
    cold_formed: bool,
    thickness_in_mm: f64,
) -> Result<Moments, SectionFault> {
    let breadth = sides[0].max(sides[1]);
    let depth = sides[0].min(sides[1]);
    if depth < 4.0 * thickness {
        return Err(SectionFault::WallTooThick);
    }
    let corners = CornerRadii::of(cold_formed, thickness_in_mm);
    let solid = rounded_rectangle(breadth, depth, corners.outside * thickness);
    let hole = rounded_rectangle(breadth - 2.0 * thickness, depth - 2.0 * thickness, corners.inside * thickness);
    Ok(Moments { area: solid.area - hole.area, second_moment: solid.second_moment - hole.second_moment })
}

/// A solid rectangle with rounded corners, as a cross of rectangles and four quadrants, bent across its depth.
fn rounded_rectangle(breadth: f64, depth: f64, radius: f64) -> Moments {
    let flat = depth - 2.0 * radius;
    let cross = ((breadth - 2.0 * radius) * depth.powi(3) + 2.0 * radius * flat.powi(3)) / 12.0;
    let quadrants = PI * radius.powi(4) / 4.0 + 4.0 * flat * radius.powi(3) / 3.0 + PI * (radius * flat).powi(2) / 4.0;
    Moments { area: breadth * depth - (4.0 - PI) * radius * radius, second_moment: cross + quadrants }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rounded_rectangle_agrees_with_integration_by_strips() {
        const STRIPS: u32 = 200_000;
        let width = 10.0;
        for radius in [0.0, 1.5, 5.0] {
            let step = width / f64::from(STRIPS);
            let mut area = 0.0;
            let mut second_moment = 0.0;
            for strip in 0..STRIPS {
                let height = (f64::from(strip) + 0.5) * step - width / 2.0;
                let into_corner = (height.abs() - (width / 2.0 - radius)).max(0.0);
                let breadth = 17.0 - 2.0 * (radius - (radius * radius - into_corner * into_corner).sqrt());
                area += breadth * step;
                second_moment += breadth * step * height * height;
            }
            let moments = rounded_rectangle(17.0, width, radius);
            assert!((moments.area / area - 1.0).abs() < 1e-6);
            assert!((moments.second_moment / second_moment - 1.0).abs() < 1e-6);
        }
    }

    #[test]
    fn a_thin_equal_angle_is_weakest_about_its_diagonal() {
        let thickness = 1e-6;
        let legs = [[1.0, thickness], [thickness, 1.0]].map(|sides| Plate { corner: [0.0; 2], sides });
        assert!((Moments::of_plates(&legs).second_moment / thickness - 1.0 / 12.0).abs() < 1e-5);
        assert!((Moments::about_stronger_side(&legs).second_moment / thickness - 5.0 / 24.0).abs() < 1e-5);
    }

    #[test]
    fn a_tube_without_a_bore_is_a_bar_and_a_thicker_one_is_refused() {
        let bar = round_tube(2.0, 1.0).unwrap();
        assert_eq!((bar.area, bar.second_moment), (PI, PI / 4.0));
        assert_eq!(round_tube(2.0, 1.01).unwrap_err(), SectionFault::WallTooThick);
    }
}
