//! The search for the lowest factors. After a first estimate it goes on with the factor of `K + σ K_G`, which parts
//! crowded modes and tames those of tension. That it exists proves that the shift `σ` is below every factor.

use super::REACH;
use crate::factor::Factor;
use crate::geometry::Geometry;
use crate::lanczos::{self, Pencil, Ritz, RitzPair};
use crate::sparse::SparseFactor;
use crate::stability::scattered_field;
use crate::structure::Structure;
use crate::tangent::{MemberStiffness, forces_at, member_forces};
use crate::{Error, Response};

/// The residuals at which the lowest mode is settled, and the others.
const SETTLED: f64 = 1e-7;
const ROUGHLY_SETTLED: f64 = 1e-3;
/// Each shift goes this share of the way to the estimate, which is never too low.
const APPROACH: f64 = 0.9;
/// And grows by no more than this, while there is no good estimate.
const LARGEST_LEAP: f64 = 100.0;
/// A shift closer than this share of the factor would drown the other modes in rounding.
const CLOSEST_SHIFT: f64 = 1e-3;
const MOST_ROUNDS: usize = 40;

/// `−K_G φ = ν (K + σ K_G) φ`, so that `λ = σ + 1/ν`.
pub(super) struct Shifted<'a> {
    structure: &'a Structure,
    unshifted: &'a mut Factor,
    /// The factor, once there is a shift.
    shifted: Option<SparseFactor>,
    pub shift: f64,
    /// The members of `K + σ K_G`.
    stiffness: Vec<MemberStiffness>,
    /// The members of `−K_G`.
    softening: Vec<MemberStiffness>,
}

impl<'a> Shifted<'a> {
    pub fn new(structure: &'a Structure, unshifted: &'a mut Factor, response: Response<'_>, case: usize) -> Self {
        let bars = structure.geometry.bars.iter();
        let elastic = bars.clone().zip(response.taut_areas(case)).map(|(bar, area)| MemberStiffness {
            direction: bar.cosines,
            along: area * bar.stiffness,
            across: 0.0,
        });
        let softening = bars.zip(response.forces(case)).map(|(bar, force)| MemberStiffness {
            direction: bar.cosines,
            along: 0.0,
            across: -force / bar.length,
        });
        let (stiffness, softening) = (elastic.collect(), softening.collect());
        Self { structure, unshifted, shifted: None, shift: 0.0, stiffness, softening }
    }

    fn geometry(&self) -> &'a Geometry {
        &self.structure.geometry
    }

    /// Those whose factors are below `ceiling`.
    pub fn lowest_modes(&mut self, count: usize, ceiling: f64) -> Result<Vec<RitzPair>, Error> {
        let mut start: Vec<Vec<f64>> = (0..count).map(|index| scattered_field(self.geometry(), index)).collect();
        for round in 0..MOST_ROUNDS {
            let shift = self.shift;
            let wanted = |ritz: &Ritz| {
                let factors =
                    ritz.largest.iter().take_while(|pair| pair.value > 0.0).map(|pair| shift + 1.0 / pair.value);
                let highest = factors.clone().next().map_or(0.0, |lowest| ceiling.min(REACH * lowest));
                factors.take_while(|&factor| factor <= highest).count()
            };
            let suffice = |ritz: &Ritz| match &ritz.largest[..wanted(ritz)] {
                [] => false,
                [lowest, others @ ..] => {
                    lowest.residual <= SETTLED && others.iter().all(|pair| pair.residual <= ROUGHLY_SETTLED)
                }
            };
            // One vector and a first look are enough to place the first shift.
            let mut ritz = match round {
                0 => lanczos::largest(self, &start[..count.min(1)], |_| true)?,
                _ => lanczos::largest(self, &start, suffice)?,
            };
            if (suffice(&ritz) && (round > 0 || count == 1)) || ritz.spectral_radius == 0.0 {
                ritz.largest.truncate(wanted(&ritz));
                return Ok(ritz.largest);
            }
            let leap = LARGEST_LEAP * shift.max(1.0 / ritz.spectral_radius);
            let distance = if ritz.largest[0].value > 0.0 { 1.0 / ritz.largest[0].value } else { f64::INFINITY };
            if distance > CLOSEST_SHIFT * shift {
                self.shift_towards((shift + APPROACH * distance).min(leap).min(ceiling))?;
            }
            if self.shift == ceiling {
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

    /// Goes to `target`, or a part of the way if a factor lies before it.
    fn shift_towards(&mut self, mut target: f64) -> Result<(), Error> {
        let Structure { geometry, pattern, .. } = self.structure;
        let mut factor = self.shifted.take().map_or_else(|| SparseFactor::new(pattern), Ok)?;
        for _ in 0..MOST_ROUNDS {
            for (member, softening) in self.stiffness.iter_mut().zip(&self.softening) {
                member.across = -target * softening.across;
            }
            if factor.factorize_tangent(geometry, pattern, &self.stiffness) {
                self.shift = target;
                self.shifted = Some(factor);
                return Ok(());
            }
            target = 0.5 * (self.shift + target);
        }
        Err(Error::IllConditioned)
    }
}

impl Pencil for Shifted<'_> {
    fn times(&self, vector: &mut [f64], out: &mut [f64]) {
        self.geometry().keep_free_part(vector);
        forces_at(self.geometry(), &self.stiffness, vector, out);
    }

    fn apply(&mut self, vector: &[f64], out: &mut [f64]) {
        let Structure { geometry, pattern, .. } = self.structure;
        member_forces(geometry, &self.softening, vector, out);
        geometry.keep_free_part(out);
        match &mut self.shifted {
            Some(factor) => factor.solve(geometry, pattern, out),
            None => self.unshifted.solve(self.structure, out),
        }
    }
}
