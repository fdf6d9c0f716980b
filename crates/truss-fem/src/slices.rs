//! Arithmetic on long lists of numbers.

/// The lists are of one length. Several running sums let the loop vectorise, in the same order on every processor.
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

/// A list of zeros so long that it may not fit in memory.
pub(crate) fn try_zeros(length: usize) -> Result<Vec<f64>, crate::Error> {
    let mut trial = Vec::<f64>::new();
    trial.try_reserve_exact(length).map_err(|_| crate::Error::TooLarge)?;
    // The compiler would remove an allocation that nothing looks at.
    drop(std::hint::black_box(trial));
    // Only this form gets fresh pages without writing to them.
    Ok(vec![0.0; length])
}

/// A fixed number in (−½, ½) with no pattern that a truss could share, from which to start an iteration.
pub(crate) fn scatter(index: usize) -> f64 {
    // The increment and the first multiplier of SplitMix64.
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mantissa = mixed >> (u64::BITS - f64::MANTISSA_DIGITS);
    mantissa as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64 - 0.5
}
