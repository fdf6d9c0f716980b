//! Vectors and blocks of three components. In a plane the third is 0.

pub(crate) type Vector = [f64; 3];
pub(crate) type Block = [[f64; 3]; 3];

#[inline]
pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// `a + factor · b`.
#[inline]
pub(crate) fn add_scaled(a: Vector, factor: f64, b: Vector) -> Vector {
    std::array::from_fn(|axis| a[axis] + factor * b[axis])
}

/// What is left of `vector` without its part along a unit vector.
#[inline]
pub(crate) fn across(vector: Vector, unit: Vector) -> Vector {
    add_scaled(vector, -dot(vector, unit), unit)
}

#[inline]
pub(crate) fn padded(components: &[f64]) -> Vector {
    std::array::from_fn(|axis| components.get(axis).copied().unwrap_or(0.0))
}

pub(crate) fn inner_product(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Adds `factor` times each of `values` to `sums`.
#[inline]
pub(crate) fn accumulate(sums: &mut [f64], factor: f64, values: &[f64]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += factor * value;
    }
}

pub(crate) fn largest_magnitude(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).fold(0.0, f64::max)
}
