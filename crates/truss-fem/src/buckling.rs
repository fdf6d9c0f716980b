//! Linear buckling of the whole truss: the factors `λ` on a case's forces that make `K + λ K_G` singular.
//!
//! `K_G` is `N/L` across each member. After a first estimate, the search goes on with the factor of `K + σ K_G`, which
//! parts crowded modes and tames those of tension. That it exists proves that the shift `σ` is below every factor.

use crate::factor::Factor;
use crate::geometry::Geometry;
use crate::gradient::pseudo_load_work;
use crate::lanczos::{self, Pencil, Ritz, RitzPair};
use crate::sparse::SparseFactor;
use crate::stability::scattered_field;
use crate::structure::Structure;
use crate::tangent::{MemberStiffness, forces_at, member_forces};
use crate::vector::{across, dot, largest_magnitude};
use crate::{Analyzer, Error, Grouping, Response, Solution};

/// Modes are sought up to this multiple of the lowest factor.
const REACH: f64 = 1.5;
/// The residuals at which the lowest mode is settled, and the others.
const SETTLED: f64 = 1e-7;
const ROUGHLY_SETTLED: f64 = 1e-3;
/// A factor that would strain a member by more than this is none.
const ABSURD_STRAIN: f64 = 1e4;
/// A shortening below this share of the largest displacement is rounding.
const NOISE: f64 = 1e-12;
/// Each shift goes this share of the way to the estimate, which is never too low.
const APPROACH: f64 = 0.9;
/// And grows by no more than this, while there is no good estimate.
const LARGEST_LEAP: f64 = 100.0;
/// A shift closer than this share of the factor would drown the other modes in rounding.
const CLOSEST_SHIFT: f64 = 1e-3;
const MOST_ROUNDS: usize = 40;

/// The lowest buckling modes of one design in one case, in ascending order.
#[derive(Clone, Debug)]
pub struct Buckling {
    case: usize,
    factors: Vec<f64>,
    shapes: Vec<Vec<f64>>,
}

impl Buckling {
    /// Each factor on the case's member forces. There is none if no multiple of them buckles the truss.
    pub fn factors(&self) -> &[f64] {
        &self.factors
    }

    /// A mode's shape, laid out like displacements and scaled so that `φᵀKφ = 1`.
    pub fn shape(&self, mode: usize) -> Option<&[f64]> {
        self.shapes.get(mode).map(Vec::as_slice)
    }
}

impl Solution<'_> {
    /// The lowest buckling modes of a case: at most `count`, and none beyond 1.5 times the lowest factor. That one is
    /// found to about 10⁻¹², and the others to about 10⁻⁵.
    ///
    /// Members stay straight between their nodes, and slack ones are left out. A plane truss stays in its plane.
    ///
    /// # Errors
    /// If there is no such case, [`Error::NoConvergence`] or [`Error::IllConditioned`].
    pub fn buckling(&mut self, case: usize, count: usize) -> Result<Buckling, Error> {
        Error::check_index("case", case, self.response().cases())?;
        self.0.factorize_for(Some(case))?;
        let Analyzer { truss, loads, factor, results, .. } = &mut *self.0;
        let response = results.response(truss.geometry(), loads);
        let mut buckling = Buckling { case, factors: Vec::new(), shapes: Vec::new() };
        let Some(ceiling) = highest_meaningful_factor(response, case) else { return Ok(buckling) };

        let mut problem = Shifted::new(truss.structure(), factor, response, case);
        let count = count.min(truss.geometry().free_dofs().count());
        for pair in problem.lowest_modes(count, ceiling)? {
            let factor = problem.shift + 1.0 / pair.value;
            // From `φᵀ (K + σ K_G) φ = 1`.
            let scale = (factor * pair.value).sqrt().recip();
            buckling.factors.push(factor);
            buckling.shapes.push(pair.vector.into_iter().map(|value| scale * value).collect());
        }
        Ok(buckling)
    }

    /// `λ φₐᵀ (dK/dA + λ dK_G/dA) φ_b` for each group's area, with the mean factor `λ` of two modes of this design.
    /// It follows the forces as they change with the areas.
    ///
    /// For `a = b` this is the derivative of a simple factor. A repeated one splits as a repeated
    /// [frequency](crate::Modes::gradient) does.
    ///
    /// # Errors
    /// If a mode was not computed, or the modes or the grouping are not for this truss.
    pub fn buckling_gradient(
        &mut self,
        buckling: &Buckling,
        grouping: &Grouping,
        a: usize,
        b: usize,
    ) -> Result<Vec<f64>, Error> {
        let Buckling { case, factors, shapes } = buckling;
        Error::check_index("mode", a.max(b), shapes.len())?;
        Error::check_index("case", *case, self.response().cases())?;
        Error::check_length("values in a mode", self.0.truss.geometry().field_len(), shapes[a].len())?;
        grouping.check_members(self.0.truss.members())?;
        self.0.factorize_for(Some(*case))?;
        let Analyzer { truss, loads, factor, results, .. } = &mut *self.0;
        let geometry = truss.geometry();
        let response = results.response(geometry, loads);
        let areas = response.taut_areas(*case);

        // `φₐᵀ K_G φ_b` is the sum of each member's force times this.
        let turns = |member: usize| {
            let bar = &geometry.bars[member];
            let [first, second] = [a, b].map(|mode| bar.relative_motion(geometry.dimension, &shapes[mode]));
            dot(across(first, bar.cosines), second) / bar.length
        };
        let mut adjoint = vec![0.0; geometry.field_len()];
        for (member, bar) in geometry.bars.iter().enumerate() {
            bar.add_end_forces(geometry.dimension, turns(member) * areas[member] * bar.stiffness, &mut adjoint);
        }
        geometry.keep_free_part(&mut adjoint);
        factor.solve(truss.structure(), &mut adjoint);

        let mean = 0.5 * (factors[a] + factors[b]);
        let gravity = loads.gravity(*case);
        Ok(grouping.sums(|member| {
            let bar = &geometry.bars[member];
            let stress = response.stresses(*case)[member];
            let [first, second] = [a, b].map(|mode| bar.elongation(geometry.dimension, &shapes[mode]));
            let elastic = if areas[member] > 0.0 { bar.stiffness * first * second } else { 0.0 };
            let geometric = stress * turns(member) + pseudo_load_work(geometry, member, stress, gravity, &adjoint);
            mean * (elastic + mean * geometric)
        }))
    }
}

/// `None` if nothing is compressed by more than rounding.
fn highest_meaningful_factor(response: Response<'_>, case: usize) -> Option<f64> {
    let noise = NOISE * largest_magnitude(response.displacements(case));
    let members = || response.geometry.bars.iter().zip(response.stresses(case));
    let largest_strain = members().map(|(bar, stress)| stress.abs() / (bar.stiffness * bar.length)).fold(0.0, f64::max);
    members().any(|(bar, stress)| stress / bar.stiffness < -noise).then(|| ABSURD_STRAIN / largest_strain)
}

/// `−K_G φ = ν (K + σ K_G) φ`, so that `λ = σ + 1/ν`.
struct Shifted<'a> {
    structure: &'a Structure,
    unshifted: &'a mut Factor,
    /// The factor, once there is a shift.
    shifted: Option<SparseFactor>,
    shift: f64,
    /// The members of `K + σ K_G`.
    stiffness: Vec<MemberStiffness>,
    /// The members of `−K_G`.
    softening: Vec<MemberStiffness>,
}

impl<'a> Shifted<'a> {
    fn new(structure: &'a Structure, unshifted: &'a mut Factor, response: Response<'_>, case: usize) -> Self {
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
    fn lowest_modes(&mut self, count: usize, ceiling: f64) -> Result<Vec<RitzPair>, Error> {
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
