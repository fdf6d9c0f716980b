//! Linear buckling of the whole truss: the factors `λ` on a case's forces that make `K + λ K_G` singular.

use super::response::Response;
use super::results::Lean;
use super::shifted::Shifted;
use super::solution::{Analysis, Solution};
use crate::Error;
use crate::linear::lanczos::{self, Effort, Ritz, RitzPair};
use crate::model::Sections;
use crate::slices::largest_magnitude;

/// A factor that would strain a member by more than this is none.
const ABSURD_STRAIN: f64 = 1e4;
/// A shortening below this share of the largest displacement is rounding.
const NOISE: f64 = 1e-12;
/// The modes that may soon be the lowest.
const CLOSE: Reach = Reach { of_lowest: 1.5, ceiling: f64::INFINITY };
/// Modes are sought no further than this multiple of the lowest factor, where they would be slow to settle.
const FURTHEST: f64 = 4.0;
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

/// The lowest buckling modes of one design in one case, in ascending order.
#[derive(Clone, Debug)]
pub struct Buckling {
    pub(crate) case: usize,
    pub(crate) factors: Vec<f64>,
    pub(crate) shapes: Vec<Vec<f64>>,
    pub(crate) leans: Vec<Lean>,
    translations: usize,
}

/// Modes are sought up to a multiple of the lowest factor, and below a ceiling.
#[derive(Clone, Copy)]
struct Reach {
    of_lowest: f64,
    ceiling: f64,
}

struct Mode {
    factor: f64,
    shape: Vec<f64>,
    lean: Lean,
}

impl Buckling {
    fn of_lowest(analysis: &Analysis, case: usize, mut modes: Vec<Mode>, count: usize, reach: Reach) -> Self {
        modes.sort_by(|a, b| a.factor.total_cmp(&b.factor));
        let highest = modes.first().map_or(0.0, |lowest| reach.of_lowest * lowest.factor);
        let lowest = modes.into_iter().take(count).take_while(|mode| mode.factor <= highest);
        let (factors, shapes, leans) = lowest.map(|mode| (mode.factor, mode.shape, mode.lean)).collect();
        Self { case, factors, shapes, leans, translations: analysis.truss.geometry().dofs.translations() }
    }

    /// Each factor on the case's member forces. There is none if no multiple of them buckles the truss.
    pub fn factors(&self) -> &[f64] {
        &self.factors
    }

    /// A mode's shape, laid out like displacements and scaled so that `φᵀKφ = 1`.
    pub fn shape(&self, mode: usize) -> Option<&[f64]> {
        Some(&self.shapes.get(mode)?[..self.translations])
    }
}

impl Solution<'_> {
    /// The lowest buckling modes of a case: at most `count`, and none beyond 1.5 times the lowest factor. That one is
    /// found to about 10⁻¹², and the others to about 10⁻⁵.
    ///
    /// Only beams that [bow](crate::Beam::bows) buckle between their nodes, and slack members are left out. A plane truss stays in its plane.
    ///
    /// # Errors
    /// If there is no such case, [`Error::NoConvergence`] or [`Error::IllConditioned`].
    pub fn buckling(&mut self, case: usize, count: usize) -> Result<Buckling, Error> {
        self.buckling_within(case, count, CLOSE)
    }

    /// Like [`buckling`](Self::buckling), for the modes below a factor and within 4 times the lowest.
    ///
    /// # Errors
    /// As for [`buckling`](Self::buckling).
    pub fn buckling_below(&mut self, case: usize, count: usize, factor: f64) -> Result<Buckling, Error> {
        self.buckling_within(case, count, Reach { of_lowest: FURTHEST, ceiling: factor })
    }

    fn buckling_within(&mut self, case: usize, count: usize, reach: Reach) -> Result<Buckling, Error> {
        Error::check_index("case", case, self.response().cases())?;
        let mut modes = Vec::new();
        for &lean in self.0.results.leans(case) {
            self.0.factorize_for(Some(case), lean)?;
            modes.extend(modes_at_lean(self.0, case, lean, count, reach)?);
        }
        Ok(Buckling::of_lowest(self.0, case, modes, count, reach))
    }

    /// The lowest [buckling](Self::buckling) mode of each of these cases, given to `take` in order. A large truss has
    /// them found on several threads.
    pub fn buckling_of_each(&mut self, cases: &[usize], mut take: impl FnMut(usize, Result<Buckling, Error>)) {
        if self.0.has_ties() {
            // Each case needs the factor for itself.
            for &case in cases {
                take(case, self.buckling(case, 1));
            }
            return;
        }
        let analysis = &*self.0;
        let lowest = |case: usize| {
            Error::check_index("case", case, analysis.loads.results())?;
            let modes = modes_at_lean(analysis, case, Lean::Reported, 1, CLOSE)?;
            Ok(Buckling::of_lowest(analysis, case, modes, 1, CLOSE))
        };
        for (&case, found) in cases.iter().zip(analysis.truss.structure().each_case(cases, lowest)) {
            take(case, found);
        }
    }
}

/// The factor of `analysis` must be that of this case and lean.
fn modes_at_lean(analysis: &Analysis, case: usize, lean: Lean, count: usize, reach: Reach) -> Result<Vec<Mode>, Error> {
    let response = analysis.response(lean);
    let Some(ceiling) = highest_meaningful_factor(response, case) else { return Ok(Vec::new()) };
    let (areas, forces) = (response.taut_areas(case), response.forces(case).collect());
    let sections = Sections { areas: &areas, inertias: response.inertias };
    let mut problem = Shifted::buckling(analysis.truss.structure(), &analysis.factor, sections, forces);
    let reach = Reach { ceiling: ceiling.min(reach.ceiling), ..reach };
    let pairs = lowest_modes(&mut problem, count.min(response.geometry.dofs.free().count()), reach)?;
    let modes = pairs.into_iter().map(|pair| {
        let factor = problem.shift + 1.0 / pair.value;
        // From `φᵀ (K + σ K_G) φ = 1`.
        let scale = (factor * pair.value).sqrt().recip();
        Mode { factor, shape: pair.vector.into_iter().map(|value| scale * value).collect(), lean }
    });
    Ok(modes.collect())
}

/// `None` if nothing is compressed by more than rounding.
fn highest_meaningful_factor(response: Response<'_>, case: usize) -> Option<f64> {
    let noise = NOISE * largest_magnitude(response.displacements(case));
    let members = || response.geometry.members.iter().zip(response.stresses(case));
    let strains =
        members().map(|(member, stress)| stress.abs() / (member.axial_stiffness() * member.centerline().length));
    let is_compressed = members().any(|(member, stress)| stress / member.axial_stiffness() < -noise);
    is_compressed.then(|| ABSURD_STRAIN / strains.fold(0.0, f64::max))
}

/// The lowest modes: at most `count`, and only those within reach. A first estimate places a
/// shift, and each round that falls short a closer one.
fn lowest_modes(problem: &mut Shifted<'_>, count: usize, reach: Reach) -> Result<Vec<RitzPair>, Error> {
    let Reach { of_lowest, ceiling } = reach;
    let mut start: Vec<Vec<f64>> = (0..count).map(|index| problem.geometry().scattered_field(index)).collect();
    for round in 0..MOST_ROUNDS {
        let shift = problem.shift;
        let wanted = |ritz: &Ritz| {
            let factors = ritz.largest.iter().take_while(|pair| pair.value > 0.0).map(|pair| shift + 1.0 / pair.value);
            let highest = factors.clone().next().map_or(0.0, |lowest| ceiling.min(of_lowest * lowest));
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
