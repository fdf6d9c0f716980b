//! Linear buckling of the whole truss: the factors `λ` on a case's forces that make `K + λ K_G` singular.
//!
//! `K_G` is `N/L` across each member.

mod search;

use crate::eigen::shifted::{Shifted, Softening};
use crate::geometry::Bar;
use crate::gradient::pseudo_load_work;
use crate::slack::Lean;
use crate::tangent::MemberStiffness;
use crate::vector::{Vector, across, dot, largest_magnitude};
use crate::{Analyzer, Error, Grouping, Response, Solution, parallel};

/// Modes are sought up to this multiple of the lowest factor.
const REACH: f64 = 1.5;
/// A factor that would strain a member by more than this is none.
const ABSURD_STRAIN: f64 = 1e4;
/// A shortening below this share of the largest displacement is rounding.
const NOISE: f64 = 1e-12;

/// The lowest buckling modes of one design in one case, in ascending order.
#[derive(Clone, Debug)]
pub struct Buckling {
    case: usize,
    factors: Vec<f64>,
    shapes: Vec<Vec<f64>>,
    leans: Vec<Lean>,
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

    /// `None` for modes at opposite ends of some play, which are those of two trusses.
    pub(crate) fn pair(&self, response: Response<'_>, a: usize, b: usize) -> Result<Option<Pair<'_>>, Error> {
        let Self { case, factors, shapes, leans } = self;
        Error::check_index("mode", a.max(b), shapes.len())?;
        Error::check_index("case", *case, response.cases())?;
        Error::check_length("values in a mode", response.geometry.field_len(), shapes[a].len())?;
        let factor = 0.5 * (factors[a] + factors[b]);
        Ok((leans[a] == leans[b]).then(|| Pair {
            case: *case,
            lean: leans[a],
            factor,
            shapes: [&shapes[a], &shapes[b]],
        }))
    }
}

/// Two modes, with their mean factor.
pub(crate) struct Pair<'a> {
    pub case: usize,
    pub lean: Lean,
    pub factor: f64,
    pub shapes: [&'a [f64]; 2],
}

/// `φₐᵀ K_G φ_b` is the sum of each member's force times this, for the motion of one end against the other in each.
pub(crate) fn turning(bar: &Bar, [first, second]: [Vector; 2]) -> f64 {
    dot(across(first, bar.cosines), second) / bar.length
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
    #[doc(hidden)]
    pub fn buckling_of_each(&mut self, cases: &[usize], mut take: impl FnMut(usize, Result<Buckling, Error>)) {
        if !self.0.truss.geometry().ties.is_empty() {
            // Each case needs the factor for itself.
            for &case in cases {
                take(case, self.buckling(case, 1));
            }
            return;
        }
        let analyzer = &*self.0;
        let lowest = |case: usize| {
            Error::check_index("case", case, analyzer.loads.results())?;
            Ok(Buckling::of_lowest(case, modes_at_lean(analyzer, case, Lean::Reported, 1)?, 1))
        };
        for (&case, found) in cases.iter().zip(parallel::each_case(analyzer.truss.structure(), cases, lowest)) {
            take(case, found);
        }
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
        grouping.check_members(self.0.truss.members())?;
        let Some(Pair { case, lean, factor: mean, shapes }) = buckling.pair(self.response(), a, b)? else {
            return Ok(vec![0.0; grouping.members.len()]);
        };
        self.0.factorize_for(Some(case), lean)?;
        let Analyzer { truss, loads, factor, results, .. } = &mut *self.0;
        let geometry = truss.geometry();
        let response = results.of_lean(lean).response(geometry, loads);
        let areas = response.taut_areas(case);

        let turns = |member: usize| {
            let bar = &geometry.bars[member];
            turning(bar, shapes.map(|shape| bar.relative_motion(geometry.dimension, shape)))
        };
        let mut adjoint = vec![0.0; geometry.field_len()];
        for (member, bar) in geometry.bars.iter().enumerate() {
            bar.add_end_forces(geometry.dimension, turns(member) * areas[member] * bar.stiffness, &mut adjoint);
        }
        geometry.keep_free_part(&mut adjoint);
        factor.solve(truss.structure(), &mut adjoint);

        let gravity = loads.gravity(case);
        Ok(grouping.sums(|member| {
            let bar = &geometry.bars[member];
            let stress = response.stresses(case)[member];
            let [first, second] = shapes.map(|shape| bar.elongation(geometry.dimension, shape));
            let elastic = if areas[member] > 0.0 { bar.stiffness * first * second } else { 0.0 };
            let geometric = stress * turns(member) + pseudo_load_work(geometry, member, stress, gravity, &adjoint);
            mean * (elastic + mean * geometric)
        }))
    }
}

/// The analyser's factor must be that of this case and lean.
fn modes_at_lean(analyzer: &Analyzer, case: usize, lean: Lean, count: usize) -> Result<Vec<Mode>, Error> {
    let Analyzer { truss, loads, factor, results, .. } = analyzer;
    let geometry = truss.geometry();
    let response = results.of_lean(lean).response(geometry, loads);
    let Some(ceiling) = highest_meaningful_factor(response, case) else { return Ok(Vec::new()) };

    let softening = geometry.bars.iter().zip(response.forces(case)).map(|(bar, force)| MemberStiffness {
        direction: bar.cosines,
        along: 0.0,
        across: -force / bar.length,
    });
    let softening = Softening::Forces(softening.collect());
    let mut problem = Shifted::new(truss.structure(), factor, &response.taut_areas(case), softening);
    let pairs = search::lowest_modes(&mut problem, count.min(geometry.free_dofs().count()), ceiling)?;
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
    let members = || response.geometry.bars.iter().zip(response.stresses(case));
    let largest_strain = members().map(|(bar, stress)| stress.abs() / (bar.stiffness * bar.length)).fold(0.0, f64::max);
    members().any(|(bar, stress)| stress / bar.stiffness < -noise).then(|| ABSURD_STRAIN / largest_strain)
}
