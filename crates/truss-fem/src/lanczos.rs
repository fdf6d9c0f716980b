//! The largest solutions of `B φ = ν A φ`, for a positive definite `A` and any symmetric `B`, by the band Lanczos
//! method.
//!
//! Unlike subspace iteration, it tells the largest positive values from negative ones of any size. It finds as many
//! copies of a repeated value as it has vectors to start from.

use faer::{Col, Mat, Side};

use crate::Error;
use crate::vector::inner_product;

/// A vector of which no more than this share is new adds nothing to the basis.
const NOTHING_NEW: f64 = 1e-11;
const LEAST_BASIS: usize = 60;
const BASIS_PER_START: usize = 16;
/// New vectors between two looks at the residuals, at least.
const STRIDE: usize = 8;

pub(crate) trait Pencil {
    /// Writes `A v`, after taking from `v` any rounding that has led it out of the problem's space.
    fn times(&self, vector: &mut [f64], out: &mut [f64]);
    /// `A⁻¹ B v`.
    fn apply(&mut self, vector: &[f64], out: &mut [f64]);
}

/// An approximate solution.
pub(crate) struct RitzPair {
    pub value: f64,
    pub vector: Vec<f64>,
    /// As a share of the value. The error in the value is about the square of it.
    pub residual: f64,
}

pub(crate) struct Ritz {
    /// As many as there were vectors to start from, if the problem has them, in descending order.
    pub largest: Vec<RitzPair>,
    /// The largest size of any value seen.
    pub spectral_radius: f64,
}

/// Extends a basis from `start` until the pairs `suffice`, or the basis is full.
pub(crate) fn largest(
    pencil: &mut impl Pencil,
    start: &[Vec<f64>],
    suffice: impl Fn(&Ritz) -> bool,
) -> Result<Ritz, Error> {
    let size = start.first().map_or(0, Vec::len);
    let capacity = LEAST_BASIS.max(BASIS_PER_START * start.len()).min(size) + start.len();
    let mut basis = Basis {
        vectors: Mat::zeros(size, capacity),
        images: Mat::zeros(size, capacity),
        projected: Mat::zeros(capacity, capacity),
        count: 0,
        applied: 0,
    };
    for vector in start {
        basis.extend(pencil, vector);
    }
    let mut image = vec![0.0; size];
    loop {
        for _ in 0..STRIDE.max(2 * start.len()) {
            if basis.can_grow() {
                basis.grow(pencil, &mut image);
            }
        }
        let ritz = basis.ritz(start.len())?;
        if !basis.can_grow() || suffice(&ritz) {
            return Ok(ritz);
        }
    }
}

/// Vectors that are orthonormal in `A`.
struct Basis {
    vectors: Mat<f64>,
    /// `A` times each.
    images: Mat<f64>,
    /// `Vᵀ B V`, in the columns that have been applied.
    projected: Mat<f64>,
    count: usize,
    applied: usize,
}

impl Basis {
    fn can_grow(&self) -> bool {
        self.applied < self.count && self.count < self.vectors.ncols()
    }

    fn grow(&mut self, pencil: &mut impl Pencil, image: &mut [f64]) {
        pencil.apply(self.vectors.col_as_slice(self.applied), image);
        for (row, component) in self.extend(pencil, image).into_iter().enumerate() {
            self.projected[(row, self.applied)] = component;
        }
        self.applied += 1;
    }

    /// Adds what is new in a vector, and returns its components in the basis.
    fn extend(&mut self, pencil: &impl Pencil, vector: &[f64]) -> Vec<f64> {
        let mut rest = Col::from_fn(vector.len(), |row| vector[row]);
        let mut components = Col::<f64>::zeros(self.count);
        // One pass leaves too much rounding in a vector that is mostly old.
        for _ in 0..2 {
            let old = self.images.subcols(0, self.count).transpose() * &rest;
            rest -= self.vectors.subcols(0, self.count) * &old;
            components += old;
        }
        let old_length = components.norm_l2();
        let mut components: Vec<f64> = components.iter().copied().collect();

        self.vectors.col_mut(self.count).copy_from(&rest);
        let (rest, image) = (self.vectors.col_as_slice_mut(self.count), self.images.col_as_slice_mut(self.count));
        pencil.times(rest, image);
        let length = inner_product(rest, image).sqrt();
        if length > NOTHING_NEW * old_length {
            rest.iter_mut().chain(image).for_each(|value| *value /= length);
            components.push(length);
            self.count += 1;
        }
        components
    }

    fn ritz(&self, wanted: usize) -> Result<Ritz, Error> {
        let applied = self.applied;
        if applied == 0 {
            return Ok(Ritz { largest: Vec::new(), spectral_radius: 0.0 });
        }
        let projected = self.projected.submatrix(0, 0, applied, applied);
        let eigen = projected.self_adjoint_eigen(Side::Lower).map_err(|_| Error::NoConvergence)?;
        let beyond = self.projected.submatrix(applied, 0, self.count - applied, applied);
        let pair = |index: usize| {
            let (value, weights) = (eigen.S()[index], eigen.U().col(index));
            let vector = (self.vectors.subcols(0, applied) * weights).iter().copied().collect();
            RitzPair { value, vector, residual: (beyond * weights).norm_l2() / value.abs() }
        };
        let spectral_radius = eigen.S()[0].abs().max(eigen.S()[applied - 1].abs());
        Ok(Ritz { largest: (0..applied).rev().take(wanted).map(pair).collect(), spectral_radius })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::assert_close;
    use crate::stability::scatter;

    /// `A` is twice the identity, and these are the values.
    struct Diagonal(Vec<f64>);

    impl Pencil for Diagonal {
        fn times(&self, vector: &mut [f64], out: &mut [f64]) {
            out.iter_mut().zip(vector).for_each(|(out, value)| *out = 2.0 * *value);
        }

        fn apply(&mut self, vector: &[f64], out: &mut [f64]) {
            out.iter_mut().zip(vector).zip(&self.0).for_each(|((out, value), factor)| *out = factor * value);
        }
    }

    #[test]
    fn it_finds_each_copy_of_the_largest_value_beside_larger_negative_ones() {
        let values: Vec<f64> = [-50.0, 3.0, -20.0, 3.0, 2.0].into_iter().chain((0..200).map(scatter)).collect();
        let start: Vec<Vec<f64>> =
            (1..4).map(|seed| (0..values.len()).map(|row| scatter(1000 * seed + row)).collect()).collect();
        let ritz = largest(&mut Diagonal(values), &start, |ritz| ritz.largest.iter().all(|pair| pair.residual < 1e-8))
            .unwrap();
        assert_close(&ritz.largest.iter().map(|pair| pair.value).collect::<Vec<_>>(), &[3.0, 3.0, 2.0], 1e-9);
        assert_close(&[ritz.spectral_radius], &[50.0], 1e-9);
    }
}
