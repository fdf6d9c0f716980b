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
pub struct SizingProblem(Kind);

#[derive(Debug)]
enum Kind {
    OneTruss(Box<OneTruss>),
    Large(Large),
    Variants(Box<Variants>),
}

impl Model {
    /// The model as a problem for an optimiser, with its own memory to work in.
    ///
    /// # Errors
    /// If the factorised structure does not fit in memory.
    pub fn problem(&self) -> Result<SizingProblem, Error> {
        self.problem_with(false)
    }

    /// Like [`problem`](Self::problem), with further inequalities that hold a design to its verification with large
    /// displacements. It is many times slower, so use it once a best design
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
            if Large::suits(&self.0.drawn) {
                Kind::Large(Large::new(problem))
            } else {
                Kind::OneTruss(Box::new(problem))
            }
        } else {
            Kind::Variants(Box::new(Variants::new(&self.0, has_large_displacements)))
        }))
    }
}

impl Problem for SizingProblem {
    fn space(&self) -> Space {
        match &self.0 {
            Kind::OneTruss(problem) => problem.space(),
            Kind::Large(large) => large.problem().space(),
            Kind::Variants(problem) => problem.space(),
        }
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        match &mut self.0 {
            Kind::OneTruss(problem) => problem.evaluate(x, out),
            Kind::Large(large) => large.problem().evaluate(x, out),
            Kind::Variants(problem) => problem.evaluate(x, out),
        }
    }

    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        match &mut self.0 {
            Kind::OneTruss(problem) => problem.evaluate_batch(points, out),
            Kind::Large(large) => large.problem().evaluate_batch(points, out),
            Kind::Variants(problem) => problem.evaluate_batch(points, out),
        }
    }

    fn preferred_batch(&self) -> usize {
        match &self.0 {
            Kind::OneTruss(problem) => problem.preferred_batch(),
            Kind::Large(large) => large.problem().preferred_batch(),
            Kind::Variants(problem) => problem.preferred_batch(),
        }
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        match &mut self.0 {
            Kind::OneTruss(problem) => problem.sensitivities(x, out),
            // A failure leaves them empty, which says that nothing is known.
            Kind::Large(large) => large.sensitivities(x, out).unwrap_or_default(),
            Kind::Variants(problem) => problem.sensitivities(x, out),
        }
        out.mark_structural();
    }
}
