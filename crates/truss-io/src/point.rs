//! Points and vectors in space. Those of a plane truss have 0 for their third coordinate.

/// The coordinates along x, y and z. It converts to and from `nalgebra::Vector3`, which has the arithmetic.
pub type Point = [f64; 3];

/// The letters of the axes.
pub const AXES: [char; 3] = ['x', 'y', 'z'];

/// The vector from `b` to `a`.
#[inline]
pub fn minus(a: Point, b: Point) -> Point {
    std::array::from_fn(|axis| a[axis] - b[axis])
}

/// The scalar product.
#[inline]
pub fn dot(a: Point, b: Point) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The scalar product of a vector with itself.
#[inline]
pub fn squared_length(vector: Point) -> f64 {
    dot(vector, vector)
}

/// The vector product.
#[inline]
pub fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// A vector of no length stays as it is.
#[inline]
pub fn unit(vector: Point) -> Point {
    let length = squared_length(vector).sqrt().max(f64::MIN_POSITIVE);
    vector.map(|part| part / length)
}

/// The distance between two points.
#[inline]
pub fn distance(a: Point, b: Point) -> f64 {
    squared_length(minus(a, b)).sqrt()
}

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
