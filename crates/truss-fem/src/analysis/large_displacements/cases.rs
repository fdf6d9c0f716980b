use std::sync::Arc;

use super::path::Path;
use super::state::{LoadedTruss, Position, State};
use crate::analysis::response::Response;
use crate::analysis::results::{Lean, Results};
use crate::analysis::solution::{Analysis, Solution};
use crate::element::StiffnessMatrix;
use crate::model::Loads;
use crate::slices::inner_product;
use crate::{Error, Truss};

/// Each case of one design, loaded from nothing with its members turning as they will. The material stays elastic.
#[derive(Clone, Debug)]
pub struct LargeDisplacements {
    truss: Truss,
    loads: Arc<Loads>,
    results: Results,
    /// The load factor of each case: 1, or the most that it carries.
    load_factors: Vec<f64>,
    pub(crate) ends: Vec<End>,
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

impl Solution<'_> {
    /// Raises the loads of each case to their full value, and on to the factor `up_to` if that is above 1, or until the
    /// truss snaps through or buckles. Strains and settlements rise with them.
    ///
    /// A snap of bars that rise by less than 0.2° may be missed.
    ///
    /// # Errors
    /// If `up_to` is not finite, or the factor does not fit in memory.
    pub fn large_displacements(&self, up_to: f64) -> Result<LargeDisplacements, Error> {
        Error::check_finite("greatest load factor of case", 0, up_to)?;
        let linear = self.response();
        let (truss, loads) = (&self.0.truss, &self.0.loads);
        let has_play = self.0.results.has_play.clone();
        let mut results = Results { areas: linear.areas.to_vec(), has_play, ..Results::default() };
        results.fields.try_reserve_exact(linear.displacements.len()).map_err(|_| Error::TooLarge)?;
        results.stresses.try_reserve_exact(linear.stresses.len()).map_err(|_| Error::TooLarge)?;
        let (mut load_factors, mut ends) = (Vec::new(), Vec::new());
        let (analysis, cases) = (&*self.0, Vec::from_iter(0..linear.cases()));
        for followed in truss.structure().each_case(&cases, |case| follow(analysis, case, up_to)) {
            let (state, end) = followed?;
            ends.push(end);
            results.fields.extend(state.displacements);
            results.stresses.extend(state.stresses);
            results.slack.extend(state.tangents.iter().map(|tangent| tangent.axial() == 0.0));
            load_factors.push(state.position.load_factor);
        }
        Ok(LargeDisplacements { truss: truss.clone(), loads: loads.clone(), results, load_factors, ends })
    }
}

/// The state of one case under its full load, or the most that it carries, and the end of its path.
fn follow(analysis: &Analysis, case: usize, up_to: f64) -> Result<(State, End), Error> {
    let Analysis { truss, loads, results, .. } = analysis;
    let geometry = truss.geometry();
    let mut factor = truss.structure().cholesky_factor()?;
    let loaded = LoadedTruss::new(truss.structure(), &results.areas, loads.applied(geometry, case));
    let mut follow_lean = |lean| {
        let linear = analysis.response(lean).displacements(case);
        let mut path = Path::new(&loaded, &mut factor, linear, Some(&analysis.factor));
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
    /// low side, by about 10⁻⁶.
    pub fn limit_load(&self, case: usize) -> Option<f64> {
        self.ends.get(case).filter(|end| end.is_limit).map(|end| end.position.load_factor)
    }

    pub(crate) fn loaded(&self, case: usize) -> LoadedTruss<'_> {
        LoadedTruss::new(self.truss.structure(), &self.results.areas, self.loads.applied(self.truss.geometry(), case))
    }
}
