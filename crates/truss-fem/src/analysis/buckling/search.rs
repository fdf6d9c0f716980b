//! The search for the lowest factors. A first estimate places a shift, and each round that falls short a closer one.

use crate::Error;
use crate::analysis::shifted::Shifted;
use crate::linear::lanczos::{self, Effort, Ritz, RitzPair};

/// Modes are sought up to this multiple of the lowest factor.
pub(super) const REACH: f64 = 1.5;
/// The residuals at which the lowest mode is settled, and the others.
const SETTLED: f64 = 1e-7;
const ROUGHLY_SETTLED: f64 = 1e-3;
/// The vectors for the first estimate, and the most in a later round: so many, or so many for each mode.
const FIRST_BASIS: usize = 8;
const LEAST_BASIS: usize = 60;
const BASIS_PER_MODE: usize = 16;
/// Each shift goes this share of the way to the estimate, which is never too low, and less for each unit of its
/// residual.
const APPROACH: f64 = 0.97;
const CAUTION: f64 = 2.0;
/// The shift grows by no more than this factor while there is no good estimate.
const LARGEST_LEAP: f64 = 100.0;
/// A shift closer than this share of the factor would drown the other modes in rounding. Only a lowest mode that has
/// yet to settle gets one as close as the second.
const CLOSEST_SHIFT: f64 = 1e-3;
const CLOSEST_IN_A_CROWD: f64 = 1e-8;
const MOST_ROUNDS: usize = 40;

/// The lowest modes: at most `count`, and only those whose factors are below `ceiling`.
pub(super) fn lowest_modes(problem: &mut Shifted<'_>, count: usize, ceiling: f64) -> Result<Vec<RitzPair>, Error> {
    let mut start: Vec<Vec<f64>> = (0..count).map(|index| problem.geometry().scattered_field(index)).collect();
    for round in 0..MOST_ROUNDS {
        let shift = problem.shift;
        let wanted = |ritz: &Ritz| {
            let factors = ritz.largest.iter().take_while(|pair| pair.value > 0.0).map(|pair| shift + 1.0 / pair.value);
            let highest = factors.clone().next().map_or(0.0, |lowest| ceiling.min(REACH * lowest));
            factors.take_while(|&factor| factor <= highest).count()
        };
        // A residual is a share of the distance from the shift, and counts as one of the factor.
        let is_settled = |pair: &RitzPair| pair.residual <= SETTLED * (1.0 + shift * pair.value);
        let suffice = |ritz: &Ritz| match &ritz.largest[..wanted(ritz)] {
            [] => false,
            [lowest, others @ ..] => is_settled(lowest) && others.iter().all(|pair| pair.residual <= ROUGHLY_SETTLED),
        };
        let (width, capacity) = match round {
            0 => (count.min(1), FIRST_BASIS),
            _ => (count, LEAST_BASIS.max(BASIS_PER_MODE * count)),
        };
        let effort = Effort { wanted: width, first_look: FIRST_BASIS.max(4 * width), capacity };
        let mut ritz = lanczos::largest(problem, &start[..width], effort, suffice)?;
        if (suffice(&ritz) && width == count) || ritz.spectral_radius == 0.0 {
            ritz.largest.truncate(wanted(&ritz));
            return Ok(ritz.largest);
        }
        let lowest = &ritz.largest[0];
        let leap = LARGEST_LEAP * shift.max(1.0 / ritz.spectral_radius);
        let distance = if lowest.value > 0.0 { 1.0 / lowest.value } else { f64::INFINITY };
        if distance > shift * if is_settled(lowest) { CLOSEST_SHIFT } else { CLOSEST_IN_A_CROWD } {
            let approach = APPROACH / (1.0 + CAUTION * lowest.residual.min(1.0));
            problem.shift_towards((shift + approach * distance).min(leap).min(ceiling))?;
        }
        if problem.shift == ceiling {
            return Ok(Vec::new());
        }
        // A vector that has settled on a mode far from the lowest would lead to no other.
        let kept = wanted(&ritz);
        for (vector, pair) in start.iter_mut().zip(ritz.largest).take(kept) {
            *vector = pair.vector;
        }
    }
    Err(Error::NoConvergence)
}
