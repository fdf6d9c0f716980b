use super::search::{self, REACH};
use crate::Error;
use crate::analysis::response::Response;
use crate::analysis::results::Lean;
use crate::analysis::shifted::Shifted;
use crate::analysis::solution::{Analysis, Solution};
use crate::element::Element;
use crate::slices::largest_magnitude;

/// A factor that would strain a member by more than this is none.
const ABSURD_STRAIN: f64 = 1e4;
/// A shortening below this share of the largest displacement is rounding.
const NOISE: f64 = 1e-12;

/// The lowest buckling modes of one design in one case, in ascending order.
#[derive(Clone, Debug)]
pub struct Buckling {
    pub(crate) case: usize,
    pub(crate) factors: Vec<f64>,
    pub(crate) shapes: Vec<Vec<f64>>,
    pub(crate) leans: Vec<Lean>,
}

struct Mode {
    factor: f64,
    shape: Vec<f64>,
    lean: Lean,
}

impl Buckling {
    fn of_lowest(case: usize, mut modes: Vec<Mode>, count: usize) -> Self {
        modes.sort_by(|a, b| a.factor.total_cmp(&b.factor));
        let highest = modes.first().map_or(0.0, |lowest| REACH * lowest.factor);
        let lowest = modes.into_iter().take(count).take_while(|mode| mode.factor <= highest);
        let (factors, shapes, leans) = lowest.map(|mode| (mode.factor, mode.shape, mode.lean)).collect();
        Self { case, factors, shapes, leans }
    }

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
        let mut modes = Vec::new();
        for &lean in self.0.results.leans(case) {
            self.0.factorize_for(Some(case), lean)?;
            modes.extend(modes_at_lean(self.0, case, lean, count)?);
        }
        Ok(Buckling::of_lowest(case, modes, count))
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
            Ok(Buckling::of_lowest(case, modes_at_lean(analysis, case, Lean::Reported, 1)?, 1))
        };
        for (&case, found) in cases.iter().zip(analysis.truss.structure().each_case(cases, lowest)) {
            take(case, found);
        }
    }
}

/// The factor of `analysis` must be that of this case and lean.
fn modes_at_lean(analysis: &Analysis, case: usize, lean: Lean, count: usize) -> Result<Vec<Mode>, Error> {
    let response = analysis.response(lean);
    let Some(ceiling) = highest_meaningful_factor(response, case) else { return Ok(Vec::new()) };
    let (areas, forces) = (response.taut_areas(case), response.forces(case).collect());
    let mut problem = Shifted::buckling(analysis.truss.structure(), &analysis.factor, &areas, forces);
    let pairs = search::lowest_modes(&mut problem, count.min(response.geometry.dofs.free().count()), ceiling)?;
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
