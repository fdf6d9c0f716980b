//! Where the independent starts have ended, and how far they agree on the best point.

use ga_core::{Agreement, Sample, Space};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::argmin;
use crate::problem::free_variables;

/// One independent start, with all that was derived from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StartId(usize);

/// The results of the independent starts of a run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Consensus {
    /// The least feasible objective that each start has reached.
    results: Vec<Option<f64>>,
    /// The magnitude of the objective at the first point evaluated.
    objective_scale: Option<f64>,
}

impl Consensus {
    /// The number of starts that have ended.
    pub(crate) fn starts(&self) -> usize {
        self.results.len()
    }

    /// Takes the scale of the objective from this sample, if it is the first that is finite.
    pub fn note_scale(&mut self, sample: &Sample) {
        if sample.is_finite() {
            self.objective_scale.get_or_insert(sample.objective().abs());
        }
    }

    /// Adds a start, with the objective that it ended at if it ended feasible.
    pub fn add_start(&mut self, objective: Option<f64>) -> StartId {
        self.results.push(objective);
        StartId(self.results.len() - 1)
    }

    /// Counts a feasible objective for the start that it was derived from, so that it confirms nothing.
    pub fn credit(&mut self, start: StartId, objective: Option<f64>) {
        if let Some(so_far) = self.results.get_mut(start.0) {
            *so_far = so_far.iter().copied().chain(objective).reduce(f64::min);
        }
    }

    /// The start that has the best result.
    pub(crate) fn leader(&self) -> Option<StartId> {
        let objectives = self.results.iter().map(|result| result.unwrap_or(f64::INFINITY));
        (!self.results.is_empty()).then(|| StartId(argmin(objectives)))
    }

    /// The agreement that a run reports. A space of a single point needs no confirming, and has none.
    pub fn report(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        free_variables(space).next().map(|_| self.agreement(Some(best)))
    }

    /// How far the starts agree with `best`, the best point of the run.
    pub fn agreement(&self, best: Option<&Sample>) -> Agreement {
        let best = best.map_or(0.0, Sample::objective);
        let size = (best.abs() + tuning::NEGLIGIBLE * self.objective_scale.unwrap_or(0.0)).max(f64::MIN_POSITIVE);
        Agreement::of_gaps(self.results.iter().map(|result| result.map(|objective| (objective - best) / size)))
    }
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Variable};

    use super::*;

    #[test]
    fn finding_the_best_point_again_from_the_same_start_confirms_nothing() {
        let space = Space::new([Variable::real(0.0, 1.0)]);
        let best = Sample::new(&space, vec![0.0], &Evaluation::new(-100.0, [], []));
        let mut consensus = Consensus::default();
        let [_, second, _] = [None, Some(-95.0), Some(-90.0)].map(|objective| consensus.add_start(objective));
        assert_eq!(consensus.leader(), Some(second));
        for objective in [Some(-100.0), Some(-100.0), Some(-100.0), Some(0.0), None] {
            consensus.credit(second, objective);
        }
        let Agreement { starts, agreeing, spread, .. } = consensus.agreement(Some(&best));
        assert_eq!((starts, agreeing, spread), (3, 1, Some(0.1)));
    }
}
