use ga_core::{Evaluation, Problem, Sensitivities, Space, Subject};
use truss_fem::{Analyzer, Response};
use truss_io::Error;
use truss_io::internal::Place;

use crate::candidate::Candidate;
use crate::limits::{Limits, Trial};
use crate::model::{Model, ModelParts};

/// A model as an optimisation problem: the least mass, with one variable for each open group, its area.
///
/// Each inequality is a ratio of demand to capacity, less 1. They come in this order: each member in each
/// strength case, each limited displacement in each service case, each slenderness limit, each bound on a frequency,
/// the buckling factor of each strength case, each welded joint that is checked, and each run of members between
/// lateral restraints.
#[derive(Debug)]
pub struct SizingProblem {
    model: Model,
    analyzer: Analyzer,
    limits: Limits,
    needs_further_analysis: bool,
    /// One for each design of a batch. A design evaluated alone takes the first.
    candidates: Vec<Candidate>,
    /// Each member's area, likewise.
    member_areas: Vec<Vec<f64>>,
}

impl Model {
    /// The model as a problem for an optimiser, with its own memory to work in.
    ///
    /// # Errors
    /// If the factorised structure does not fit in memory.
    pub fn problem(&self) -> Result<SizingProblem, Error> {
        self.problem_with(self.0.limits.clone())
    }

    /// Like [`problem`](Self::problem), with further inequalities that hold a design to its verification with large
    /// displacements. It is many times slower, so use it once a best design
    /// [has failed that](crate::Design::fails_with_large_displacements).
    ///
    /// # Errors
    /// If the factorised structure does not fit in memory.
    pub fn problem_with_large_displacements(&self) -> Result<SizingProblem, Error> {
        self.problem_with(self.0.limits.with_large_displacements(&self.0.structure))
    }

    fn problem_with(&self, limits: Limits) -> Result<SizingProblem, Error> {
        let structure = &self.0.structure;
        let analyzer =
            Analyzer::new(self.truss(), self.loading()).map_err(|error| Place::default().error(error.to_string()))?;
        let needs_further_analysis = limits.need_further_analysis();
        let batch = if needs_further_analysis { 1 } else { analyzer.lanes() };
        Ok(SizingProblem {
            model: self.clone(),
            analyzer,
            limits,
            needs_further_analysis,
            candidates: vec![Candidate::lightest(structure); batch],
            member_areas: vec![vec![0.0; structure.members.len()]; batch],
        })
    }
}

impl SizingProblem {
    /// Puts the design at the point `x` in one place of the batch.
    #[inline]
    fn place_design(&mut self, place: usize, x: &[f64]) {
        let ModelParts { structure, variables, .. } = &*self.model.0;
        let candidate = &mut self.candidates[place];
        variables.apply(x, structure, candidate);
        candidate.fill_member_areas(structure, &mut self.member_areas[place]);
    }

    /// Solves the designs side by side. There are at most as many as [`preferred_batch`](Problem::preferred_batch).
    fn evaluate_together(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        for (place, x) in points.iter().enumerate() {
            self.place_design(place, x);
        }
        let Self { model, analyzer, limits, candidates, member_areas, .. } = self;
        analyzer.solve_batch(&member_areas[..points.len().min(out.len())], |place, response| match response {
            Ok(response) => fill_evaluation(&model.0.trial(&candidates[place]), &response, limits, &mut out[place]),
            Err(_) => out[place].objective = f64::NAN,
        });
    }

    fn linearize(&mut self, x: &[f64], out: &mut Sensitivities) -> Result<(), truss_fem::Error> {
        self.place_design(0, x);
        let areas = &self.member_areas[0];
        // A solver usually asks at the point that it has just evaluated.
        let is_solved = self.analyzer.last_solution().is_some_and(|solution| solution.response().areas() == *areas);
        if !is_solved {
            self.limits.analyze_further(&mut self.analyzer.solve(areas)?)?;
        }
        let mut solution = self.analyzer.last_solution().ok_or(truss_fem::Error::IllConditioned)?;

        let trial = self.model.0.trial(&self.candidates[0]);
        let mass = trial.candidate.mass(trial.structure);
        out.add(Subject::Objective, mass).slopes(0, trial.variables.mass_gradient(trial.structure));
        self.limits.linearize(&trial, &mut solution, out)
    }
}

#[inline]
fn fill_evaluation(trial: &Trial<'_>, response: &Response<'_>, limits: &mut Limits, out: &mut Evaluation) {
    out.objective = trial.candidate.mass(trial.structure);
    out.inequalities.resize(limits.constraints(), f64::NAN);
    limits.evaluate(trial, response, &mut out.inequalities);
}

impl Problem for SizingProblem {
    fn space(&self) -> Space {
        let ModelParts { structure, variables, .. } = &*self.model.0;
        Space::new(variables.domains(structure)).with_inequalities(self.limits.constraints()).with_sensitivities()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        self.place_design(0, x);
        let Ok(mut solution) = self.analyzer.solve(&self.member_areas[0]) else {
            out.objective = f64::NAN;
            return;
        };
        if self.needs_further_analysis {
            // A limit whose analysis fails gives NaN for its constraints.
            let _ = self.limits.analyze_further(&mut solution);
        }
        fill_evaluation(&self.model.0.trial(&self.candidates[0]), &solution.response(), &mut self.limits, out);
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
