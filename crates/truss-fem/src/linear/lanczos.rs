//! The largest solutions of `B φ = ν A φ`, for a positive definite `A` and any symmetric `B`, by the block Lanczos
//! method with full reorthogonalisation.
//!
//! It tells the largest positive values from negative ones of any size. It finds as many copies of a repeated value as
//! it has vectors to start from.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};

use crate::Error;
use crate::slices::{accumulate, inner_product};

/// A vector of which no more than this share is new adds nothing to the basis.
const NOTHING_NEW: f64 = 1e-11;
/// A vector that keeps less than this share of its length in a pass has too much rounding, and gets another pass.
const WELL_KEPT: f64 = 0.05;
const MOST_PASSES: usize = 4;
/// From one look at the residuals to the next, the basis grows by this share and by at least so many vectors.
const GROWTH: f64 = 0.2;
const LEAST_STRIDE: usize = 4;

pub(crate) trait Pencil {
    /// Writes `A v`, after taking from `v` any rounding that has led it out of the problem's space.
    fn times_a(&self, vector: &mut [f64], out: &mut [f64]);
    /// Writes `B v`, within the problem's space.
    fn times_b(&self, vector: &[f64], out: &mut [f64]);
    /// Multiplies consecutive vectors by `A⁻¹`.
    fn solve(&mut self, vectors: &mut [f64]);
}

/// How many solutions to give, and the sizes of the basis between which to look for them.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub wanted: usize,
    pub first_look: usize,
    pub capacity: usize,
}

/// An approximate solution.
pub(crate) struct RitzPair {
    pub value: f64,
    /// With `φᵀAφ = 1`. It is empty until the search has ended.
    pub vector: Vec<f64>,
    /// The residual as a share of the value. The error in the value is about the square of it.
    pub residual: f64,
}

#[derive(Default)]
pub(crate) struct Ritz {
    /// As many as are wanted, if the basis has them, in descending order.
    pub largest: Vec<RitzPair>,
    /// The largest size of any value seen.
    pub spectral_radius: f64,
    /// Whether the basis holds all that its start leads to.
    pub is_complete: bool,
}

/// Extends a basis from `start` until the pairs `suffice`, or the basis is full.
pub(crate) fn largest(
    pencil: &mut impl Pencil,
    start: &[Vec<f64>],
    effort: Effort,
    suffice: impl Fn(&Ritz) -> bool,
) -> Result<Ritz, Error> {
    let size = start.first().map_or(0, Vec::len);
    if size == 0 {
        return Ok(Ritz { is_complete: true, ..Ritz::default() });
    }
    let mut basis = Basis { size, vectors: Vec::new(), projected: Vec::new(), last: 0..0, newest: 0..0 };
    let room = (effort.capacity.min(size) + 2 * start.len()) * size;
    basis.vectors.try_reserve_exact(room).map_err(|_| Error::TooLarge)?;
    basis.extend(pencil, start.concat(), vec![0.0; start.len()]);
    let mut look_at = effort.first_look;
    loop {
        while !basis.newest.is_empty() && basis.projected.len() < look_at.min(effort.capacity) {
            basis.grow(pencil);
        }
        let applied = basis.projected.len();
        let (mut ritz, weights) = basis.ritz(effort.wanted)?;
        if ritz.is_complete || applied >= effort.capacity || suffice(&ritz) {
            let vectors = product(basis.columns(0..applied), weights.as_ref());
            for (index, pair) in ritz.largest.iter_mut().enumerate() {
                pair.vector = vectors.col_as_slice(index).to_vec();
            }
            return Ok(ritz);
        }
        look_at = applied + LEAST_STRIDE.max((GROWTH * applied as f64) as usize);
    }
}

/// Vectors that are orthonormal in `A`.
struct Basis {
    size: usize,
    /// The vectors, one after another.
    vectors: Vec<f64>,
    /// `Vᵀ B V` is banded. This has its column for each vector that has been applied, from the diagonal down.
    projected: Vec<Vec<f64>>,
    /// The last block that was applied, and the one that came of it.
    last: Range<usize>,
    newest: Range<usize>,
}

fn product(left: MatRef<'_, f64>, right: MatRef<'_, f64>) -> Mat<f64> {
    let mut product = Mat::zeros(left.nrows(), right.ncols());
    matmul(&mut product, Accum::Replace, left, right, 1.0, Par::Seq);
    product
}

impl Basis {
    fn columns(&self, range: Range<usize>) -> MatRef<'_, f64> {
        self.as_matrix(&self.vectors[range.start * self.size..range.end * self.size])
    }

    fn as_matrix<'a>(&self, vectors: &'a [f64]) -> MatRef<'a, f64> {
        MatRef::from_column_major_slice(vectors, self.size, vectors.len() / self.size)
    }

    /// Takes from each vector of a block its parts along some of the basis, and gives their sizes. `images` is `A`
    /// times the block.
    fn project_out(&self, range: Range<usize>, block: &mut [f64], images: &[f64]) -> Mat<f64> {
        let parts = product(self.columns(range.clone()).transpose(), self.as_matrix(images));
        let block = MatMut::from_column_major_slice_mut(block, self.size, parts.ncols());
        matmul(block, Accum::Add, self.columns(range), &parts, -1.0, Par::Seq);
        parts
    }

    /// Applies `A⁻¹ B` to the newest block.
    fn grow(&mut self, pencil: &mut impl Pencil) {
        let applied = self.newest.clone();
        let mut images = vec![0.0; applied.len() * self.size];
        let vectors = self.vectors[applied.start * self.size..].chunks(self.size);
        for (vector, image) in vectors.zip(images.chunks_mut(self.size)) {
            pencil.times_b(vector, image);
        }
        let mut block = images.clone();
        pencil.solve(&mut block);
        // But for rounding, the new block has no part along any older vector.
        let parts = self.project_out(self.last.start..applied.end, &mut block, &images);
        self.extend(pencil, block, parts.col_iter().map(|parts| parts.norm_l2()).collect());

        let band = product(self.columns(applied.start..self.newest.end).transpose(), self.as_matrix(&images));
        self.projected.extend((0..applied.len()).map(|column| band.col_as_slice(column)[column..].to_vec()));
        self.last = applied;
    }

    /// Makes what is new in a block the newest. Each of its vectors has already lost a part of the length in `lost`.
    fn extend(&mut self, pencil: &impl Pencil, mut block: Vec<f64>, mut lost: Vec<f64>) {
        let (size, count) = (self.size, self.newest.end);
        for _ in 0..MOST_PASSES {
            let mut images = vec![0.0; block.len()];
            for (vector, image) in block.chunks_mut(size).zip(images.chunks_mut(size)) {
                pencil.times_a(vector, image);
            }
            let lengths: Vec<f64> = block.chunks(size).zip(images.chunks(size)).map(length).collect();
            // The images stay as they are. What they keep of the basis is square to all that they now meet.
            self.project_out(0..count, &mut block, &images);

            let mut kept = 0;
            let mut is_accurate = true;
            for (index, before) in lengths.into_iter().enumerate() {
                let (earlier, vector) = block[..(index + 1) * size].split_at_mut(index * size);
                let (earlier_images, image) = images[..(index + 1) * size].split_at_mut(index * size);
                for (other, other_image) in earlier.chunks(size).zip(earlier_images.chunks(size)).take(kept) {
                    let part = inner_product(other, image);
                    accumulate(vector, -part, other);
                    accumulate(image, -part, other_image);
                }
                let (after, whole) = (length((vector, image)), before.hypot(lost[index]));
                if after > NOTHING_NEW * whole {
                    vector.iter_mut().chain(image).for_each(|value| *value /= after);
                    block.copy_within(index * size..(index + 1) * size, kept * size);
                    images.copy_within(index * size..(index + 1) * size, kept * size);
                    lost[kept] = whole / after;
                    kept += 1;
                    is_accurate &= after > WELL_KEPT * before;
                }
            }
            block.truncate(kept * size);
            if is_accurate {
                break;
            }
        }
        self.newest = count..count + block.len() / size;
        self.vectors.extend(block);
    }

    /// The pairs without their vectors, and the weights of the basis in each.
    fn ritz(&self, wanted: usize) -> Result<(Ritz, Mat<f64>), Error> {
        let applied = self.projected.len();
        let is_complete = self.newest.is_empty();
        if applied == 0 {
            return Ok((Ritz { is_complete, ..Ritz::default() }, Mat::new()));
        }
        let entry = |row: usize, column: usize| {
            row.checked_sub(column).and_then(|below| self.projected[column].get(below)).copied().unwrap_or(0.0)
        };
        let eigen = Mat::from_fn(applied, applied, entry).self_adjoint_eigen(Side::Lower);
        let eigen = eigen.map_err(|_| Error::NoConvergence)?;
        // The values come in ascending order.
        let value = |index: usize| eigen.S()[applied - 1 - index];
        let weights = Mat::from_fn(applied, wanted.min(applied), |row, index| eigen.U()[(row, applied - 1 - index)]);
        let beyond = Mat::from_fn(self.newest.len(), applied, |row, column| entry(applied + row, column));
        let residuals = product(beyond.as_ref(), weights.as_ref());
        let pair = |index: usize| RitzPair {
            value: value(index),
            vector: Vec::new(),
            residual: residuals.col(index).norm_l2() / value(index).abs(),
        };
        let spectral_radius = value(0).abs().max(value(applied - 1).abs());
        Ok((Ritz { largest: (0..weights.ncols()).map(pair).collect(), spectral_radius, is_complete }, weights))
    }
}

/// A vector's length in `A`, from it and its image. Rounding may make that NaN, which no comparison passes.
fn length((vector, image): (&[f64], &[f64])) -> f64 {
    inner_product(vector, image).sqrt()
}
