//! Vectors and blocks of three components. In a plane the third is 0.

pub(crate) type Vector = [f64; 3];
pub(crate) type Block = [[f64; 3]; 3];

pub(crate) const IDENTITY: Block = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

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

/// Of two lists of one length. Several running sums let it vectorise, in the same order on every processor.
pub(crate) fn inner_product(a: &[f64], b: &[f64]) -> f64 {
    const SUMS: usize = 8;
    let ((blocks_of_a, rest_of_a), (blocks_of_b, rest_of_b)) = (a.as_chunks::<SUMS>(), b.as_chunks::<SUMS>());
    let mut sums = [0.0; SUMS];
    for (a, b) in blocks_of_a.iter().zip(blocks_of_b) {
        for lane in 0..SUMS {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + rest_of_a.iter().zip(rest_of_b).map(|(a, b)| a * b).sum::<f64>()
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

/// For a list so long that it may not fit in memory.
pub(crate) fn try_zeros(length: usize) -> Result<Vec<f64>, crate::Error> {
    let mut trial = Vec::<f64>::new();
    trial.try_reserve_exact(length).map_err(|_| crate::Error::TooLarge)?;
    // The compiler would remove an allocation that nothing looks at.
    drop(std::hint::black_box(trial));
    // Only this form gets fresh pages without writing to them.
    Ok(vec![0.0; length])
}
