use std::sync::Arc;

use super::path::{Path, RESOLUTION};
use super::state::{LoadedTruss, Position, State};
use crate::analysis::response::Response;
use crate::analysis::results::{Lean, Results};
use crate::analysis::solution::{Analysis, Solution};
use crate::linear::Factor;
use crate::model::Loads;
use crate::slices::{inner_product, try_zeros};
use crate::{Error, Truss};

/// An imperfection is no more than an estimate, and a design has many, so their limit loads are found to this share.
const RESOLUTION_IF_IMPERFECT: f64 = 5e-4;

/// Each case of one design, loaded from nothing with its members turning as they will. The material stays elastic.
#[derive(Clone, Debug)]
pub struct LargeDisplacements {
    truss: Truss,
    loads: Arc<Loads>,
    results: Results,
    /// The load factor of each case: 1, or the most that it carries.
    load_factors: Vec<f64>,
    /// `None` for a case that was left without load.
    pub(crate) ends: Vec<Option<End>>,
}

/// Where the path of one case was left.
#[derive(Clone, Debug)]
pub(crate) struct End {
    pub position: Position,
    /// Whether no stable equilibrium lies beyond.
    pub is_limit: bool,
    /// The displacements of the linear analysis, along which the path sets out.
    pub linear: Vec<f64>,
}

/// How a structure is built worse than it is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Imperfection<'a> {
    /// How far each node is out of place, laid out like displacements.
    pub offsets: &'a [f64],
    /// The share of their stiffness that the members and the springs have.
    pub stiffness: f64,
}

impl Solution<'_> {
    /// Raises the loads of each case to their full value, and on to the factor `up_to` if that is above 1, or until the
    /// truss snaps through or buckles. Strains and settlements rise with them.
    ///
    /// A snap of bars that rise by less than 0.2° may be missed.
    ///
    /// # Errors
    /// If `up_to` is not finite, or the factor does not fit in memory.
    pub fn large_displacements(&self, up_to: f64) -> Result<LargeDisplacements, Error> {
        let analysis = &*self.0;
        let cases = Vec::from_iter(0..analysis.loads.results());
        follow_cases(analysis, (&analysis.truss, &analysis.loads), Some(&analysis.factor), &cases, up_to)
    }

    /// Like [`large_displacements`](Self::large_displacements), for one case on an imperfect structure. The other cases
    /// are left without load.
    ///
    /// # Errors
    /// Also if there is no such case, or the imperfection is malformed.
    pub fn with_imperfection(
        &self,
        case: usize,
        Imperfection { offsets, stiffness }: Imperfection<'_>,
        up_to: f64,
    ) -> Result<LargeDisplacements, Error> {
        let Analysis { truss, loads, .. } = &*self.0;
        Error::check_index("case", case, loads.results())?;
        Error::check_length("offsets", truss.geometry().dofs.translations(), offsets.len())?;
        Error::check_all_finite("offset in case", case, offsets)?;
        Error::check(stiffness > 0.0, "share of the stiffness in case", case, stiffness, "above 0")?;
        let truss = truss.imperfect(offsets, stiffness);
        let loads = Arc::new(Loads::new(truss.geometry(), &loads.given)?);
        follow_cases(self.0, (&truss, &loads), None, &[case], up_to)
    }
}

/// The truss that is loaded, and its loads.
type Built<'a> = (&'a Truss, &'a Arc<Loads>);

/// `unloaded` is the factor of the built truss, which is at hand unless it is imperfect.
fn follow_cases(
    analysis: &Analysis,
    built @ (truss, loads): Built<'_>,
    unloaded: Option<&Factor>,
    cases: &[usize],
    up_to: f64,
) -> Result<LargeDisplacements, Error> {
    Error::check_finite("greatest load factor of case", 0, up_to)?;
    let Results { areas, inertias, has_play, .. } = &analysis.results;
    let (count, dofs, members) = (loads.results(), truss.geometry().dofs.len(), truss.members());
    let mut results = Results {
        areas: areas.clone(),
        inertias: inertias.clone(),
        fields: try_zeros(count * dofs)?,
        stresses: try_zeros(count * members)?,
        slack: vec![false; count * members],
        has_play: has_play.clone(),
        other_lean: None,
    };
    let (mut load_factors, mut ends) = (vec![0.0; count], vec![None; count]);
    let followed = truss.structure().each_case(cases, |case| follow(analysis, built, unloaded, case, up_to));
    for (&case, followed) in cases.iter().zip(followed) {
        let (state, end) = followed?;
        results.fields[case * dofs..][..dofs].copy_from_slice(&state.displacements);
        results.stresses[case * members..][..members].copy_from_slice(&state.stresses);
        for (is_slack, tangent) in results.slack[case * members..].iter_mut().zip(&state.tangents.bars) {
            *is_slack = tangent.axial() == 0.0;
        }
        (load_factors[case], ends[case]) = (state.position.load_factor, Some(end));
    }
    Ok(LargeDisplacements { truss: truss.clone(), loads: loads.clone(), results, load_factors, ends })
}

/// The state of one case under its full load, or the most that it carries, and the end of its path.
fn follow(
    analysis: &Analysis,
    (truss, loads): Built<'_>,
    unloaded: Option<&Factor>,
    case: usize,
    up_to: f64,
) -> Result<(State, End), Error> {
    let mut factor = truss.structure().cholesky_factor()?;
    let sections = analysis.response(Lean::Reported).sections();
    let loaded = LoadedTruss::new(truss.structure(), sections, loads.applied(truss.geometry(), case));
    let mut follow_lean = |lean| {
        let linear = analysis.response(lean).field(case);
        let mut path = Path::new(&loaded, &mut factor, linear, unloaded);
        path.resolution = if unloaded.is_some() { RESOLUTION } else { RESOLUTION_IF_IMPERFECT };
        let carries_all = path.follow_to(1.0);
        let carried = path.reached.clone();
        let is_limit = !(carries_all && path.follow_to(up_to));
        (carried, End { position: path.reached, is_limit, linear: linear.to_vec() })
    };
    let (mut carried, mut end) = follow_lean(Lean::Reported);
    if analysis.response(Lean::Reported).has_play(case) {
        let (other, other_end) = follow_lean(Lean::Other);
        let safety = |at: &Position| (at.load_factor, -inner_product(&at.free, &at.free));
        if safety(&other) < safety(&carried) {
            carried = other;
        }
        if safety(&other_end.position) < safety(&end.position) {
            end = other_end;
        }
    }
    Ok((loaded.state(carried), end))
}

impl LargeDisplacements {
    /// The results of each case at its full load or, if it cannot carry that, at its [limit](Self::limit_load).
    pub fn response(&self) -> Response<'_> {
        Response { displaced_at: &self.load_factors, ..self.results.response(self.truss.geometry(), &self.loads) }
    }

    /// The factor on a case's loads at which its equilibrium ends or turns unstable, if that was met. It errs on the
    /// low side, by about 10⁻⁶, or by 10⁻³ with an imperfection.
    pub fn limit_load(&self, case: usize) -> Option<f64> {
        self.ends.get(case)?.as_ref().filter(|end| end.is_limit).map(|end| end.position.load_factor)
    }

    pub(crate) fn loaded(&self, case: usize) -> LoadedTruss<'_> {
        let sections = self.response().sections();
        LoadedTruss::new(self.truss.structure(), sections, self.loads.applied(self.truss.geometry(), case))
    }
}
