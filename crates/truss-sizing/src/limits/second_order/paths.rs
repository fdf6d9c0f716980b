//! Which analyses a design needs, and what each of them finds.

use truss_fem::{Error, Imperfection, LargeDisplacements, Solution};

use super::imperfections::{self, Offsets};
use crate::limits::all::Limits;
use crate::limits::limit::Worst;
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::structure::Structure;

/// From this buckling factor on, a linear analysis is enough (EN 1993-1-1, 5.2.1).
pub(super) const FIRST_ORDER_FROM: f64 = 10.0;
/// That rule stands for second-order effects of about a tenth. The factor overrates a shallow truss, so they are also
/// measured.
const NEGLIGIBLE: f64 = 1.1;
/// The most modes that are tried as imperfections. A large structure gets fewer, down to one.
const MOST_MODES: usize = 8;
const MOST_MODES_TIMES_MEMBERS: usize = 20_000;
/// Stands for the limit load of a truss that carries nothing.
const LEAST_LOAD_FACTOR: f64 = 1e-9;

/// The limits that hold in the displaced position.
#[derive(Clone, Debug)]
pub(super) struct SecondOrder {
    /// Those on the perfect structure, and those on an imperfect one, whose displacements mean nothing.
    pub of_perfect: Limits,
    pub of_imperfect: Limits,
}

/// What one case comes to on one geometry.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub case: usize,
    /// The node that is furthest out of place, and how far. `None` on the perfect structure.
    pub imperfection: Option<(usize, f64)>,
    pub limit_load: Option<f64>,
    /// Its highest utilisation under the full load, or under the most that it carries.
    pub worst: Option<Worst>,
    /// The most that this may be.
    pub allowed: f64,
}

impl Path {
    pub fn falls_short(&self) -> bool {
        self.limit_load.is_some_and(|factor| factor < 1.0)
    }

    /// Its highest utilisation over what is allowed.
    pub fn overstress(&self) -> f64 {
        forgiving_rounding(self.worst.map_or(0.0, |worst| worst.utilization) / self.allowed)
    }
}

pub(super) fn snap_utilization(limit_load: f64) -> f64 {
    1.0 / limit_load.max(LEAST_LOAD_FACTOR)
}

/// How far to follow the paths, and what is known of the linear analysis.
pub(super) struct Scope<'a> {
    /// The load factors up to which the perfect and the imperfect structure are followed.
    pub up_to: [f64; 2],
    /// The buckling factor of each case, where it has one.
    pub buckling_factors: &'a [Option<f64>],
    /// The highest utilisation of each case.
    pub linear: &'a [f64],
    /// Imperfections cannot change the verdict of a design that has already failed.
    pub has_imperfections: bool,
}

impl SecondOrder {
    pub fn new(limits: &Limits, structure: &Structure) -> Self {
        Self {
            of_perfect: limits.to_second_order(structure, |_| true),
            of_imperfect: limits.to_second_order(structure, |limit| limit.is_on_strength()),
        }
    }

    /// Gives `take` each analysis with the paths that it has: that of the perfect structure, and then any others.
    pub fn follow(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        scope: &Scope<'_>,
        mut take: impl FnMut(LargeDisplacements, Vec<Path>),
    ) -> Result<(), Error> {
        let structure = trial.structure;
        let code = imperfections::of_codes(structure);
        let is_slender = |case: usize| scope.buckling_factors[case].is_some_and(|factor| factor < FIRST_ORDER_FROM);
        let has_slender_case = (0..structure.cases.len()).any(is_slender);
        let perfect = solution.large_displacements(scope.up_to[0])?;
        let (mut paths, mut sensitive) = (Vec::new(), Vec::new());
        for case in 0..structure.cases.len() {
            let worst = self.of_perfect.worst_in(trial, &perfect.response(), case);
            let is_amplified = worst.is_some_and(|worst| worst.utilization > NEGLIGIBLE * scope.linear[case]);
            let allowed = if code.is_some() && (has_slender_case || is_amplified) { 1.0 } else { NEGLIGIBLE };
            let path = Path { case, imperfection: None, limit_load: perfect.limit_load(case), worst, allowed };
            if scope.has_imperfections && !path.falls_short() && (is_slender(case) || is_amplified) {
                sensitive.extend(scope.buckling_factors[case].map(|_| case));
            }
            paths.push(path);
        }
        take(perfect, paths);

        let Some(code) = code else { return Ok(()) };
        let count = (MOST_MODES_TIMES_MEMBERS / structure.members.len()).clamp(1, MOST_MODES);
        for case in sensitive {
            let buckling = if is_slender(case) {
                solution.buckling_below(case, count, FIRST_ORDER_FROM)?
            } else {
                solution.buckling(case, 1)?
            };
            for mode in (0..count).map_while(|mode| buckling.shape(mode)) {
                let offsets = Offsets::of_mode(structure, mode, code.sway);
                for offsets in [offsets.times(-1.0), offsets] {
                    let imperfection = Imperfection { offsets: &offsets.values, stiffness: code.stiffness };
                    let displaced = solution.with_imperfection(case, imperfection, scope.up_to[1])?;
                    let has_snapped = offsets.are_steadied_by(&displaced.response(), case);
                    let path = Path {
                        case,
                        imperfection: Some(offsets.furthest()),
                        limit_load: if has_snapped { Some(0.0) } else { displaced.limit_load(case) },
                        worst: self.of_imperfect.worst_in(trial, &displaced.response(), case),
                        allowed: 1.0,
                    };
                    take(displaced, vec![path]);
                }
            }
        }
        Ok(())
    }
}
