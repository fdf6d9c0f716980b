//! The plates of a section that carry shear.

use super::shape::Shape;

/// So many plates alike, which lie along a shear force.
#[derive(Clone, Copy)]
pub(crate) struct ShearPlates {
    /// Of all of them, over their whole depth.
    pub area: f64,
    /// The depth over the thickness. A web counts between its flanges.
    pub ratio: f64,
    /// Whether one edge is free.
    pub is_outstand: bool,
}

impl Shape {
    /// The plates along the height, and those along the width. A round section has none.
    pub(crate) fn shear_plates(self) -> Option<[ShearPlates; 2]> {
        let outstands = |count: f64, depth: f64, thickness: f64| ShearPlates {
            area: count * depth * thickness,
            ratio: depth / thickness,
            is_outstand: true,
        };
        let walls = |side: f64, thickness: f64| {
            let ratio = side / thickness - 3.0;
            ShearPlates { area: 2.0 * ratio * thickness * thickness, ratio, is_outstand: false }
        };
        Some(match self {
            Self::Chs { .. } | Self::Bar { .. } => return None,
            Self::Shs { width, thickness } => [walls(width, thickness); 2],
            Self::Rhs { height, width, thickness } => [height, width].map(|side| walls(side, thickness)),
            Self::Angle { height, width, thickness } => [height, width].map(|leg| outstands(1.0, leg, thickness)),
            Self::DoubleAngle { height, width, thickness } => [height, width].map(|leg| outstands(2.0, leg, thickness)),
            Self::Tee(shape) => [
                outstands(1.0, shape.height, shape.web_thickness),
                outstands(2.0, shape.width / 2.0, shape.flange_thickness),
            ],
            Self::I(shape) | Self::Channel(shape) => {
                let sides = if matches!(self, Self::I(_)) { 2.0 } else { 1.0 };
                let ratio = (shape.height - 2.0 * shape.flange_thickness) / shape.web_thickness;
                let web = ShearPlates { area: shape.height * shape.web_thickness, ratio, is_outstand: false };
                [web, outstands(2.0 * sides, shape.width / sides, shape.flange_thickness)]
            }
        })
    }
}
