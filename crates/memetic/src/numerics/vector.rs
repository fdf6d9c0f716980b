//! Arithmetic on slices.

/// The scalar product, as far as the shorter goes. Four running sums let the compiler use SIMD, and keep one order of
/// addition on every processor.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let (a_chunks, a_rest) = a[..length].as_chunks::<4>();
    let (b_chunks, b_rest) = b[..length].as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

/// `target += factor · values`, as far as the shorter goes.
#[inline]
pub fn add_scaled(target: &mut [f64], factor: f64, values: &[f64]) {
    for (target, value) in target.iter_mut().zip(values) {
        *target += factor * value;
    }
}

/// `values *= factor`.
#[inline]
pub(crate) fn scale(values: &mut [f64], factor: f64) {
    for value in values {
        *value *= factor;
    }
}

pub(crate) fn norm(values: &[f64]) -> f64 {
    dot(values, values).sqrt()
}

/// The largest magnitude.
pub(crate) fn max_norm(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// The square matrix with `values` on its diagonal, row after row.
pub(crate) fn diagonal_matrix(values: &[f64]) -> Vec<f64> {
    let size = values.len();
    let mut matrix = vec![0.0; size * size];
    for (index, &value) in values.iter().enumerate() {
        matrix[index * size + index] = value;
    }
    matrix
}

/// The lower triangle `L` with `L Lᵀ = matrix`, row after row. Entries above the diagonal mean nothing.
///
/// `None` unless the matrix is positive definite.
pub(crate) fn cholesky(matrix: &[f64], size: usize) -> Option<Vec<f64>> {
    let mut lower = matrix.to_vec();
    for row in 0..size {
        for column in 0..=row {
            let rest = lower[row * size + column] - dot(&lower[row * size..][..column], &lower[column * size..]);
            lower[row * size + column] = if column < row { rest / lower[column * size + column] } else { rest.sqrt() };
        }
        if !lower[row * size + row].is_normal() {
            return None;
        }
    }
    Some(lower)
}

/// A magnitude that is safe to divide by: 1 in place of one that is 0, subnormal or not finite.
pub fn normal_or_one(magnitude: f64) -> f64 {
    if magnitude.is_normal() { magnitude } else { 1.0 }
}

/// `value` within its bounds. Unlike `f64::clamp`, this never panics and turns NaN into `lower`.
#[inline]
pub fn confine(value: f64, lower: f64, upper: f64) -> f64 {
    let value = if value > lower { value } else { lower };
    if value < upper { value } else { upper }
}

/// The position of the first least value, or 0 if there is none.
pub fn argmin(values: impl Iterator<Item = f64>) -> usize {
    let mut position = 0;
    let mut least = f64::INFINITY;
    for (index, value) in values.enumerate() {
        if value < least {
            position = index;
            least = value;
        }
    }
    position
}
