use std::fmt::Debug;

use ga_core::{Evaluation, Problem, Sensitivities, Space};
use truss_io::Error;

use super::large::Large;
use super::one_truss::OneTruss;
use super::variants::Variants;
use crate::model::Model;

/// A model as an optimisation problem: the least mass. Its variables are the area of each open group, then each shape
/// variable, and then 1 or 0 for each removable group, as it is wanted or not.
///
/// Each inequality is a ratio of demand to capacity, less 1. They come in this order: each member in each
/// strength case, each limited displacement in each service case, each slenderness limit, each bound on a frequency,
/// the buckling factor of each strength case, each welded joint that is checked, each part that can move between
/// lateral restraints, each member's least length, the least angle at each node, and each cap on distinct sizes. Where a design has fewer than another
/// may, the list is filled up with −1.
///
/// A point that no design can have is first repaired, as by [`Model::design`]. One whose truss cannot stand gives NaN.
#[derive(Debug)]
pub struct SizingProblem(Box<dyn Kind>);

/// One truss, a large one, or variants of one.
trait Kind: Problem + Debug + Send + Sync {}

impl<T: Problem + Debug + Send + Sync> Kind for T {}

impl Model {
    /// The model as a problem for an optimiser, with its own memory to work in.
    ///
    /// # Errors
    /// If the factorised structure does not fit in memory.
    pub fn problem(&self) -> Result<SizingProblem, Error> {
        self.problem_with(false)
    }

    /// Like [`problem`](Self::problem), with further inequalities that hold a design to its verification with large
    /// displacements and imperfections. It is many times slower, so use it once a best design
    /// [has failed that](crate::Design::fails_with_large_displacements).
    ///
    /// # Errors
    /// If the factorised structure does not fit in memory.
    pub fn problem_with_large_displacements(&self) -> Result<SizingProblem, Error> {
        self.problem_with(true)
    }

    fn problem_with(&self, has_large_displacements: bool) -> Result<SizingProblem, Error> {
        Ok(SizingProblem(if self.0.variables().are_plain() {
            let problem = OneTruss::new(self.0.drawn.clone(), self.0.limits.clone(), has_large_displacements)?;
            if Large::suits(&self.0.drawn) { Box::new(Large::new(problem)) } else { Box::new(problem) }
        } else {
            Box::new(Variants::new(&self.0, has_large_displacements))
        }))
    }
}

impl Problem for SizingProblem {
    fn space(&self) -> Space {
        self.0.space()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        self.0.evaluate(x, out);
    }

    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        self.0.evaluate_batch(points, out);
    }

    fn preferred_batch(&self) -> usize {
        self.0.preferred_batch()
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        self.0.sensitivities(x, out);
        out.mark_structural();
    }
}
