//! The lowest natural modes.
//!
//! A narrow block is the fastest, but finds only as many copies of a repeated frequency as it is wide. So it is widened
//! whenever it has found that many. A round that falls short locks the modes that it has settled, and moves the shift
//! up to the next.

use super::results::Lean;
use super::shifted::{Mode, Shifted};
use super::solution::{Analysis, Solution};
use crate::linear::lanczos::{self, Effort, Ritz, RitzPair};
use crate::model::Sections;
use crate::{Error, Inertia, Truss};

/// One more than the pairs of modes that a round or square structure has.
const FIRST_WIDTH: usize = 3;
/// The residual at which a mode is settled, as a share of its `ω²`.
const SETTLED: f64 = 1e-7;
/// Values within this share of each other may be copies, as far as such residuals tell.
const ALIKE: f64 = 100.0 * SETTLED;
/// A value below this share of the largest is rounding, and belongs to nodes without mass.
const ROUNDING: f64 = 1e-13;
/// The size of the basis at the first look at the residuals, and the most that it grows to in one round.
const FIRST_LOOK: Basis = Basis { blocks: 7, per_mode: 3 };
const FIRST_CAPACITY: Basis = Basis { blocks: 30, per_mode: 6 };
/// Each shift goes this share of the way to the lowest estimate, which is never too low.
const APPROACH: f64 = 0.98;
/// It stays this share of the next few modes' spread below them, or the lowest would drown the others.
const CLOSEST_SHIFT: f64 = 0.1;
/// The most rounds in a row that lock no mode.
const MOST_IDLE_ROUNDS: usize = 16;

struct Basis {
    blocks: usize,
    per_mode: usize,
}

/// The lowest natural modes of one design, with the consistent mass matrix, in ascending order.
#[derive(Clone, Debug)]
pub struct Modes {
    pub(crate) truss: Truss,
    pub(crate) areas: Vec<f64>,
    pub(crate) inertias: Vec<Inertia>,
    pub(crate) eigenvalues: Vec<f64>,
    pub(crate) shapes: Vec<Vec<f64>>,
}

impl Modes {
    /// Each `ω²`.
    pub fn eigenvalues(&self) -> &[f64] {
        &self.eigenvalues
    }

    /// Each frequency in cycles per unit of time.
    pub fn frequencies(&self) -> impl ExactSizeIterator<Item = f64> {
        self.eigenvalues.iter().map(|eigenvalue| eigenvalue.sqrt() / std::f64::consts::TAU)
    }

    /// A mode's shape, laid out like displacements and scaled so that `φᵀMφ = 1`.
    pub fn shape(&self, mode: usize) -> Option<&[f64]> {
        Some(&self.shapes.get(mode)?[..self.truss.geometry().dofs.translations()])
    }
}

impl Solution<'_> {
    /// The lowest `count` modes, or all that have mass if there are fewer. No member is slack in them.
    ///
    /// # Errors
    /// [`Error::NoConvergence`] or [`Error::IllConditioned`].
    pub fn modes(&mut self, count: usize) -> Result<Modes, Error> {
        self.0.factorize_for(None, Lean::Reported)?;
        let Analysis { truss, factor, results, .. } = &mut *self.0;
        let (areas, inertias) = (&results.areas, &results.inertias);
        let problem = Shifted::vibrating(truss.structure(), factor, Sections { areas, inertias });
        let modes = lowest_modes(problem, count.min(truss.geometry().dofs.free().count()))?;
        let (eigenvalues, shapes) = modes.into_iter().map(|mode| (mode.eigenvalue, mode.shape)).collect();
        Ok(Modes { truss: truss.clone(), areas: areas.clone(), inertias: inertias.clone(), eigenvalues, shapes })
    }
}

fn lowest_modes(mut problem: Shifted<'_>, count: usize) -> Result<Vec<Mode>, Error> {
    let mut width = FIRST_WIDTH.min(count);
    let (mut wanted, mut idle_rounds, mut starts) = (count, 0, 0);
    while idle_rounds < MOST_IDLE_ROUNDS {
        let shift = problem.shift;
        let vectors = |basis: Basis| basis.blocks * width + basis.per_mode * wanted;
        let effort = Effort { wanted, first_look: vectors(FIRST_LOOK), capacity: vectors(FIRST_CAPACITY) };
        // The same vectors again would lead to no further copy of a locked mode.
        let start: Vec<_> = (starts..starts + width).map(|index| problem.geometry().scattered_field(index)).collect();
        starts += width;
        let mut ritz = lanczos::largest(&mut problem, &start, effort, |ritz| settled(ritz, shift) == wanted)?;

        let rounding = ROUNDING * ritz.spectral_radius;
        let is_done = settled(&ritz, shift) == ritz.largest.len();
        ritz.largest.retain(|pair| pair.value > rounding);
        let settled = settled(&ritz, shift);
        let eigenvalues: Vec<f64> = ritz.largest.iter().map(|pair| shift + 1.0 / pair.value).collect();
        idle_rounds += 1;
        if may_lack_copies(&eigenvalues[..settled], width, wanted) {
            width = wanted.min(4 * width);
            continue;
        }
        for (pair, &eigenvalue) in ritz.largest.iter().zip(&eigenvalues).take(settled) {
            // From `φᵀ (K − σ M) φ = 1`.
            problem.lock(Mode { eigenvalue, shape: pair.vector.iter().map(|part| part / pair.value.sqrt()).collect() });
            (wanted, idle_rounds) = (wanted - 1, 0);
        }
        match eigenvalues[settled..] {
            _ if is_done => {
                let mut modes: Vec<Mode> = problem.into_locked().collect();
                modes.sort_by(|a, b| a.eigenvalue.total_cmp(&b.eigenvalue));
                return Ok(modes);
            }
            [lowest, ref others @ ..] => {
                let spread = others.iter().take(FIRST_WIDTH).next_back().map_or(0.0, |highest| highest - lowest);
                let target = (shift + APPROACH * (lowest - shift)).min(lowest - CLOSEST_SHIFT * spread);
                problem.shift_towards(target.max(0.5 * (shift + lowest)))?;
            }
            [] => {}
        }
    }
    Err(Error::NoConvergence)
}

/// How many of the pairs are settled, from the first on.
fn settled(ritz: &Ritz, shift: f64) -> usize {
    // A residual is a share of the distance from the shift.
    let is_settled = |pair: &&RitzPair| {
        ritz.is_complete
            || pair.residual <= SETTLED * (1.0 + shift * pair.value).sqrt()
            || pair.residual * pair.value.abs() <= ROUNDING * ritz.spectral_radius
    };
    ritz.largest.iter().take_while(is_settled).count()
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
