use ga_core::{Evaluation, Problem, Sensitivities, Space, Subject};
use truss_fem::{Analyzer, Response};
use truss_io::Error;
use truss_io::internal::Place;

use crate::candidate::Candidate;
use crate::limits::Limits;
use crate::model::{Model, ModelParts};

/// A model as an optimisation problem: the least mass, with one variable for each open group, its area.
///
/// Each inequality is a ratio of demand to capacity, less 1. They come in this order: each member in each
/// strength case, each limited displacement in each service case, each slenderness limit, each frequency limit.
#[derive(Debug)]
pub struct SizingProblem {
    analyzer: Analyzer,
    evaluator: Evaluator,
    /// Each member's area, for each design of a batch.
    member_areas: Vec<Vec<f64>>,
    needs_further_analysis: bool,
}

/// Turns a point into a design, and the design's response into its objective and constraints.
#[derive(Debug)]
struct Evaluator {
    model: Model,
    candidate: Candidate,
    limits: Limits,
}

impl Evaluator {
    #[inline]
    fn choose(&mut self, x: &[f64]) {
        let ModelParts { structure, variables, .. } = &*self.model.0;
        variables.apply(x, structure, &mut self.candidate);
    }

    #[inline]
    fn fill_member_areas(&self, areas: &mut [f64]) {
        self.candidate.fill_member_areas(&self.model.0.structure, areas);
    }

    #[inline]
    fn evaluate(&mut self, response: &Response<'_>, out: &mut Evaluation) {
        let trial = self.model.0.trial(&self.candidate);
        out.objective = self.candidate.mass(trial.structure);
        out.inequalities.resize(self.limits.constraints(), f64::NAN);
        self.limits.evaluate(&trial, response, &mut out.inequalities);
    }
}

impl Model {
    /// The model as a problem for an optimiser, with its own memory to work in.
    ///
    /// # Errors
    /// If the factorised structure does not fit in memory.
    pub fn problem(&self) -> Result<SizingProblem, Error> {
        let ModelParts { structure, limits, .. } = &*self.0;
        let analyzer =
            Analyzer::new(self.truss(), self.loading()).map_err(|error| Place::default().error(error.to_string()))?;
        let needs_further_analysis = limits.need_further_analysis();
        let batch = if needs_further_analysis { 1 } else { analyzer.lanes() };
        Ok(SizingProblem {
            analyzer,
            evaluator: Evaluator {
                model: self.clone(),
                candidate: Candidate::lightest(structure),
                limits: limits.clone(),
            },
            member_areas: vec![vec![0.0; structure.members.len()]; batch],
            needs_further_analysis,
        })
    }
}

impl SizingProblem {
    /// Solves the designs side by side. There are at most as many as [`preferred_batch`](Problem::preferred_batch).
    fn evaluate_together(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        let Self { analyzer, evaluator, member_areas, .. } = self;
        let member_areas = &mut member_areas[..points.len().min(out.len())];
        for (x, areas) in points.iter().zip(&mut *member_areas) {
            evaluator.choose(x);
            evaluator.fill_member_areas(areas);
        }
        analyzer.solve_batch(member_areas, |index, response| match response {
            Ok(response) => {
                evaluator.choose(&points[index]);
                evaluator.evaluate(&response, &mut out[index]);
            }
            Err(_) => out[index].objective = f64::NAN,
        });
    }

    fn linearize(&mut self, x: &[f64], out: &mut Sensitivities) -> Result<(), truss_fem::Error> {
        let Self { analyzer, evaluator, member_areas, .. } = self;
        let areas = &mut member_areas[0];
        evaluator.choose(x);
        evaluator.fill_member_areas(areas);
        // A solver usually asks at the point that it has just evaluated.
        let is_solved = analyzer.last_solution().is_some_and(|solution| solution.response().areas() == *areas);
        if !is_solved {
            evaluator.limits.analyze_further(&mut analyzer.solve(areas)?)?;
        }
        let mut solution = analyzer.last_solution().ok_or(truss_fem::Error::IllConditioned)?;

        let trial = evaluator.model.0.trial(&evaluator.candidate);
        let mass = trial.candidate.mass(trial.structure);
        out.add(Subject::Objective, mass).slopes(0, trial.variables.mass_gradient(trial.structure));
        evaluator.limits.linearize(&trial, &mut solution, out)
    }
}

impl Problem for SizingProblem {
    fn space(&self) -> Space {
        let ModelParts { structure, variables, limits, .. } = &*self.evaluator.model.0;
        Space::new(variables.domains(structure)).with_inequalities(limits.constraints()).with_sensitivities()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        let areas = &mut self.member_areas[0];
        self.evaluator.choose(x);
        self.evaluator.fill_member_areas(areas);
        let Ok(mut solution) = self.analyzer.solve(areas) else {
            out.objective = f64::NAN;
            return;
        };
        if self.needs_further_analysis {
            // A limit whose analysis fails gives NaN for its constraints.
            let _ = self.evaluator.limits.analyze_further(&mut solution);
        }
        self.evaluator.evaluate(&solution.response(), out);
    }

    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        let width = self.preferred_batch();
        for (points, out) in points.chunks(width).zip(out.chunks_mut(width)) {
            match (points, out) {
                ([x], [out]) => self.evaluate(x, out),
                (points, out) => self.evaluate_together(points, out),
            }
        }
    }

    fn preferred_batch(&self) -> usize {
        self.member_areas.len()
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        if self.linearize(x, out).is_err() {
            out.clear();
        }
    }
}
