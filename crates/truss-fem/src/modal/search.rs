//! The search for the lowest natural modes.
//!
//! A narrow block is the fastest, but finds only as many copies of a repeated frequency as it is wide. So it is widened
//! whenever it has found that many. A round that falls short gets a closer shift and a larger basis.

use crate::Error;
use crate::eigen::lanczos::{self, Effort, Ritz, RitzPair};
use crate::eigen::shifted::Shifted;
use crate::stability::scattered_field;

/// One more than the pairs of modes that a round or square structure has.
const FIRST_WIDTH: usize = 3;
/// The residual at which a mode is settled, as a share of its `ω²`.
const SETTLED: f64 = 1e-7;
/// Values within this share of each other may be copies, as far as such residuals tell.
const ALIKE: f64 = 100.0 * SETTLED;
/// A value below this share of the largest is rounding, and belongs to nodes without mass.
const ROUNDING: f64 = 1e-13;
/// In blocks, besides so many vectors for each mode.
const FIRST_LOOK: Basis = Basis { blocks: 7, per_mode: 3 };
const FIRST_CAPACITY: Basis = Basis { blocks: 30, per_mode: 6 };
/// The basis doubles up to so many vectors, and so many numbers in all: 512 MB.
const MOST_VECTORS: usize = 2_000;
const MOST_NUMBERS: usize = 1 << 26;
/// Each shift goes this share of the way to the lowest estimate, which is never too low.
const APPROACH: f64 = 0.98;
/// It stays this share of the wanted modes' spread below them, or the lowest would drown the others.
const CLOSEST_SHIFT: f64 = 0.1;
const MOST_ROUNDS: usize = 12;

struct Basis {
    blocks: usize,
    per_mode: usize,
}

/// The lowest `count`, or all that have mass if there are fewer.
pub(super) fn lowest_modes(problem: &mut Shifted<'_>, count: usize) -> Result<Vec<RitzPair>, Error> {
    let geometry = problem.geometry();
    let mut width = FIRST_WIDTH.min(count);
    let mut growth = 1;
    for _ in 0..MOST_ROUNDS {
        let shift = problem.shift;
        let vectors = |basis: Basis| basis.blocks * width + basis.per_mode * count;
        let affordable = MOST_VECTORS.min(MOST_NUMBERS / geometry.field_len().max(1));
        let capacity = (growth * vectors(FIRST_CAPACITY)).min(affordable).max(vectors(FIRST_LOOK));
        let effort = Effort { wanted: count, first_look: vectors(FIRST_LOOK), capacity };
        let start: Vec<Vec<f64>> = (0..width).map(|index| scattered_field(geometry, index)).collect();
        let mut ritz = lanczos::largest(problem, &start, effort, |ritz| is_settled(ritz, shift))?;

        let has_settled = is_settled(&ritz, shift);
        let rounding = ROUNDING * ritz.spectral_radius;
        ritz.largest.retain(|pair| pair.value > rounding);
        let eigenvalues: Vec<f64> = ritz.largest.iter().map(|pair| shift + 1.0 / pair.value).collect();
        if has_settled {
            if !may_lack_copies(&eigenvalues, width, count) {
                return Ok(ritz.largest);
            }
            width = count.min(4 * width);
        } else if let (Some(lowest), Some(highest)) = (eigenvalues.first(), eigenvalues.last()) {
            let target = (shift + APPROACH * (lowest - shift)).min(lowest - CLOSEST_SHIFT * (highest - lowest));
            if target - shift > 0.5 * (lowest - shift) {
                problem.shift_towards(target)?;
            } else {
                growth *= 2;
            }
        }
    }
    Err(Error::NoConvergence)
}

fn is_settled(ritz: &Ritz, shift: f64) -> bool {
    // A residual is a share of the distance from the shift.
    let is_settled = |pair: &RitzPair| {
        pair.residual <= SETTLED * (1.0 + shift * pair.value).sqrt()
            || pair.residual * pair.value.abs() <= ROUNDING * ritz.spectral_radius
    };
    ritz.is_complete || ritz.largest.iter().all(is_settled)
}

/// Whether a value was found as often as the block is wide, so that a further copy could be among those wanted.
fn may_lack_copies(eigenvalues: &[f64], width: usize, count: usize) -> bool {
    width < count && eigenvalues.windows(width).any(|run| run[width - 1] - run[0] <= ALIKE * run[0])
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use crate::fixtures::assert_close;
    use crate::{Analyzer, Axis, LoadCase, Loading, Material, Truss};

    /// The lowest `ω²` of separate chains of unit masses and springs. Each has `length` masses between two walls, and
    /// each mass a spring to the ground.
    fn eigenvalues(copies: usize, length: usize, ground: f64, count: usize) -> Vec<f64> {
        let mut builder = Truss::builder();
        for copy in 0..copies {
            for place in 0..length + 2 {
                let node = builder.node(&[place as f64, copy as f64]);
                builder.support(node, if place % (length + 1) == 0 { &[Axis::X, Axis::Y] } else { &[Axis::Y] });
                builder.mass(node, 1.0);
                builder.spring(node, Axis::X, ground);
                if place > 0 {
                    builder.member(node - 1, node, Material::new(1.0));
                }
            }
        }
        let truss = builder.build().unwrap();
        let mut analyzer = Analyzer::new(&truss, &Loading::new([LoadCase::new()])).unwrap();
        analyzer.solve(&vec![1.0; truss.members()]).unwrap().modes(count).unwrap().eigenvalues().to_vec()
    }

    /// Of a mode of one chain without springs to the ground, counted from 1.
    fn exact(length: usize, mode: usize) -> f64 {
        (2.0 * (mode as f64 * PI / (2 * length + 2) as f64).sin()).powi(2)
    }

    #[test]
    fn a_short_chain_has_no_more_modes_than_masses() {
        assert_close(&eigenvalues(1, 4, 0.0, 9), &[1, 2, 3, 4].map(|mode| exact(4, mode)), 1e-12);
    }

    #[test]
    fn every_copy_is_found_of_a_frequency_that_is_repeated_more_often_than_the_block_is_wide() {
        for length in [2, 30] {
            let expected = [1, 1, 1, 1, 1, 1, 1, 2, 2].map(|mode| exact(length, mode));
            assert_close(&eigenvalues(7, length, 0.0, 9), &expected, 1e-10);
        }
    }

    #[test]
    fn modes_that_lie_within_a_millionth_are_parted() {
        let above_ground: Vec<f64> = eigenvalues(1, 1000, 100.0, 4).iter().map(|value| value - 100.0).collect();
        assert_close(&above_ground, &[1, 2, 3, 4].map(|mode| exact(1000, mode)), 1e-5);
    }
}
