//! Values interleaved by SIMD lane.

use pulp::{Arch, Simd, WithSimd};

/// The most lanes of any instruction set.
pub(crate) const MOST: usize = 8;

/// The number of lanes of an instruction set.
pub(crate) fn count(arch: Arch) -> usize {
    struct Count;
    impl WithSimd for Count {
        type Output = usize;
        fn with_simd<S: Simd>(self, _: S) -> usize {
            S::F64_LANES
        }
    }
    arch.dispatch(Count)
}

/// Interleaved values as SIMD vectors.
#[inline(always)]
pub(crate) fn vectors<S: Simd>(interleaved: &mut [f64]) -> &mut [S::f64s] {
    S::as_mut_simd_f64s(interleaved).0
}

/// Skips less than one vector, so that none straddles two cache lines.
#[inline(always)]
pub(crate) fn aligned<S: Simd>(memory: &mut [f64]) -> &mut [f64] {
    let skipped = memory.as_ptr().align_offset(size_of::<S::f64s>()).min(S::F64_LANES);
    &mut memory[skipped..]
}

// These two stay out of line, where the compiler cannot turn them into gather and scatter instructions, which are
// slower than plain moves.

/// Copies `values` into one lane.
#[inline(never)]
pub(crate) fn put<S: Simd>(values: &[f64], lane: usize, interleaved: &mut [f64]) {
    for (lanes, value) in interleaved.chunks_exact_mut(S::F64_LANES).zip(values) {
        lanes[lane % S::F64_LANES] = *value;
    }
}

/// Copies one lane into `values`.
#[inline(never)]
pub(crate) fn take<S: Simd>(interleaved: &[f64], lane: usize, values: &mut [f64]) {
    for (value, lanes) in values.iter_mut().zip(interleaved.chunks_exact(S::F64_LANES)) {
        *value = lanes[lane % S::F64_LANES];
    }
}

/// Keeps `flags` in the lanes where every value is above `floor` and finite, and gives 0 in the others.
#[inline(always)]
pub(crate) fn keep_within<S: Simd>(simd: S, values: &[S::f64s], floor: f64, mut flags: S::f64s) -> S::f64s {
    let zero = simd.splat_f64s(0.0);
    let floor = simd.splat_f64s(floor);
    let ceiling = simd.splat_f64s(f64::INFINITY);
    for &value in values {
        let within = simd.and_m64s(simd.greater_than_f64s(value, floor), simd.less_than_f64s(value, ceiling));
        flags = simd.select_f64s(within, flags, zero);
    }
    flags
}
