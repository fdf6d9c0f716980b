//! Points and vectors in space. Those of a plane truss have 0 for their third coordinate.

/// The coordinates along x, y and z. It converts to and from `nalgebra::Vector3`, which has the arithmetic.
pub type Point = [f64; 3];

/// The letters of the axes.
pub const AXES: [char; 3] = ['x', 'y', 'z'];

/// A side of the box around some points.
#[derive(Clone, Copy)]
pub struct BoxSide {
    /// The axis along which it runs.
    pub axis: usize,
    /// How far the points spread along that axis.
    pub length: f64,
}

/// The longest side of the box around some points. Its length is 0 if there are none.
#[inline]
pub fn longest_side(points: impl Iterator<Item = impl Into<Point>> + Clone) -> BoxSide {
    let mut longest = BoxSide { axis: 0, length: 0.0 };
    for axis in 0..3 {
        let values = points.clone().map(|point| point.into()[axis]);
        let length = values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min);
        if length > longest.length {
            longest = BoxSide { axis, length };
        }
    }
    longest
}
