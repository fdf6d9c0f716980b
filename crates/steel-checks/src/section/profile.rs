//! The properties of a section in bending.

use super::definition::Section;
use super::flanged::Flanged;
use super::hollow::{Corners, rectangular_plastic_modulus, round_plastic_modulus};
use super::moments::{FILLET_AREA, FILLET_FIRST_MOMENT};
use super::shape::Shape;
use super::skew::Skew;
use crate::units::Conversions;

/// It raises the area, so that rounding never puts a member without moments above its axial checks.
const ROUNDING: f64 = 1e-12;

/// In powers of the unit of length, and lowered with what is stated of the section. Pairs are about y-y and z-z, or for
/// a single angle about u-u and v-v.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub shape: Shape,
    pub area: f64,
    /// The stated area over that of the dimensions, at most 1.
    pub area_share: f64,
    /// The height and the width.
    pub extent: [f64; 2],
    pub second_moments: [f64; 2],
    /// To the farthest fibre.
    pub elastic_moduli: [f64; 2],
    /// Where no rule uses one, it is the elastic modulus.
    pub plastic_moduli: [f64; 2],
    /// The elastic modulus about y-y to the flange, of a tee or a double angle.
    pub flange_modulus: Option<f64>,
    pub torsion_constant: f64,
    pub warping_constant: f64,
    pub skew: Option<Skew>,
}

impl Profile {
    /// `None` without a shape.
    pub fn of(section: &Section, units: Conversions) -> Option<Self> {
        let (shape, properties, shares) = (section.shape?, section.properties.as_ref()?, section.bending_shares);
        let [from_back, from_flange] = properties.centroid;
        let extent @ [height, width] = match shape {
            Shape::Chs { diameter: side, .. } | Shape::Bar { diameter: side } | Shape::Shs { width: side, .. } => {
                [side; 2]
            }
            Shape::Rhs { height, width, .. } | Shape::Angle { height, width, .. } => [height, width],
            Shape::DoubleAngle { height, width, .. } => [height, 2.0 * width + properties.gap],
            Shape::I(plates) | Shape::Channel(plates) | Shape::Tee(plates) => [plates.height, plates.width],
        };
        let skew = matches!(shape, Shape::Angle { .. }).then(|| Skew::of(height, width, shape.thickness(), properties));
        let has_stem = matches!(shape, Shape::Tee(_) | Shape::DoubleAngle { .. });
        let reach = match shape {
            Shape::Channel(_) => [height / 2.0, from_back.max(width - from_back)],
            _ if has_stem => [from_flange.max(height - from_flange), width / 2.0],
            _ => skew.map_or([height / 2.0, width / 2.0], |skew| skew.reach),
        };
        let second_moments = [0, 1].map(|axis| shares[axis] * properties.principal_moments[axis]);
        let elastic_moduli = [0, 1].map(|axis| second_moments[axis] / reach[axis]);
        let plastic = plastic_moduli(section, shape, extent, units);
        let area = section.area * units.area_in_square_lengths;
        let least_share = shares[0].min(shares[1]);
        Some(Self {
            shape,
            area: area * (1.0 + ROUNDING),
            area_share: (area / properties.area).min(1.0),
            extent,
            second_moments,
            elastic_moduli,
            plastic_moduli: [0, 1].map(|axis| (shares[axis] * plastic[axis]).max(elastic_moduli[axis])),
            flange_modulus: has_stem.then(|| second_moments[0] / from_flange),
            torsion_constant: least_share * section.torsion_constant()?,
            warping_constant: least_share * properties.torsion.map_or(0.0, |torsion| torsion.warping_constant),
            skew,
        })
    }

    pub fn is_round(&self) -> bool {
        matches!(self.shape, Shape::Chs { .. } | Shape::Bar { .. })
    }

    /// Whether bending about this axis can make it buckle sideways and twist.
    pub fn buckles_laterally(&self, axis: usize) -> bool {
        match self.shape {
            Shape::Chs { .. } | Shape::Bar { .. } | Shape::Shs { .. } => false,
            Shape::Rhs { .. } => self.extent[axis] > self.extent[1 - axis],
            _ => axis == 0 || self.second_moments[1] > self.second_moments[0],
        }
    }
}

/// 0 where no rule uses one.
fn plastic_moduli(section: &Section, shape: Shape, [height, width]: [f64; 2], units: Conversions) -> [f64; 2] {
    match shape {
        Shape::Chs { thickness, .. } => [round_plastic_modulus(width, thickness); 2],
        Shape::Bar { .. } => [round_plastic_modulus(width, width / 2.0); 2],
        Shape::Shs { thickness, .. } | Shape::Rhs { thickness, .. } => {
            let corners = Corners::of(section.stated.forming, thickness, units.in_millimetres(thickness));
            [[height, width], [width, height]]
                .map(|[depth, breadth]| rectangular_plastic_modulus(depth, breadth, thickness, corners))
        }
        Shape::I(plates @ Flanged { web_thickness: web, flange_thickness: flange, root_radius: radius, .. }) => {
            let fillet = FILLET_AREA * radius * radius * web / 2.0 + FILLET_FIRST_MOMENT * radius.powi(3);
            let about_z = flange * width * width / 2.0 + (height - 2.0 * flange) * web * web / 4.0 + 4.0 * fillet;
            [of_two_flanges(plates, 4.0), about_z]
        }
        Shape::Channel(plates @ Flanged { web_thickness: web, flange_thickness: flange, .. }) => {
            [of_two_flanges(plates, 2.0), of_stacked_plates([web, height], [width - web, 2.0 * flange])]
        }
        Shape::Tee(Flanged { web_thickness: web, flange_thickness: flange, .. }) => {
            [of_stacked_plates([flange, width], [height - flange, web]), 0.0]
        }
        Shape::DoubleAngle { width, thickness, .. } => {
            [of_stacked_plates([thickness, 2.0 * width], [height - thickness, 2.0 * thickness]), 0.0]
        }
        Shape::Angle { .. } => [0.0; 2],
    }
}

/// The plastic modulus about y-y, with so many fillets.
fn of_two_flanges(plates: Flanged, fillets: f64) -> f64 {
    let Flanged { height, width, web_thickness, flange_thickness, root_radius: radius } = plates;
    let clear = height - 2.0 * flange_thickness;
    let fillet = FILLET_AREA * radius * radius * clear / 2.0 - FILLET_FIRST_MOMENT * radius.powi(3);
    (width * height * height - (width - web_thickness) * clear * clear) / 4.0 + fillets * fillet
}

/// The plastic modulus of one plate on another, each by its depth and its breadth.
fn of_stacked_plates(first: [f64; 2], second: [f64; 2]) -> f64 {
    let area = |[depth, breadth]: [f64; 2]| depth * breadth;
    // The axis that halves the area lies in the greater plate.
    let (greater, lesser) = if area(first) > area(second) { (first, second) } else { (second, first) };
    let outside = (area(greater) + area(lesser)) / (2.0 * greater[1]);
    let inside = greater[0] - outside;
    greater[1] * (outside * outside + inside * inside) / 2.0 + area(lesser) * (inside + lesser[0] / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::Units;

    #[test]
    fn the_moduli_are_those_of_the_tables() {
        // Elastic and then plastic, about y-y and z-z. A 0 is not compared.
        let (mm, inches) = (Units::MILLIMETRES, Units::INCHES);
        for (name, units, expected) in [
            ("IPE 400", &mm, [1156e3, 146.4e3, 1307e3, 229e3]),
            ("UPE 200", &mm, [191e3, 34.4e3, 220e3, 62.2e3]),
            ("RHS 200x100x8", &mm, [223e3, 148e3, 282e3, 172e3]),
            ("CHS 168.3x8", &mm, [154e3, 154e3, 206e3, 206e3]),
            ("W14X99", &inches, [157.0, 55.2, 173.0, 83.6]),
            ("WT12X81", &inches, [29.9, 34.2, 53.3, 0.0]),
            ("L 100x100x10", &mm, [280e4 / 70.7, 18.3e3, 0.0, 0.0]),
        ] {
            let profile = Profile::of(&Section::named(name, units).unwrap(), units.conversions()).unwrap();
            for (found, expected) in [profile.elastic_moduli, profile.plastic_moduli].concat().into_iter().zip(expected)
            {
                assert!(expected == 0.0 || (found / expected - 1.0).abs() < 0.015, "{name}: {found} is not {expected}");
            }
        }
    }
}
