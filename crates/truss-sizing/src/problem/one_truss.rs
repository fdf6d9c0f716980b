//! The problem of sizing one truss, whose members and geometry stay as they are.

use std::sync::Arc;

use ga_core::{Evaluation, Problem, Sensitivities, Space, Subject};
use truss_fem::{Analyzer, Inertia, Response, Solution};
use truss_io::Error;

use crate::design::failure;
use crate::limits::{Limits, Trial};
use crate::structure::Size;
use crate::variables::Candidate;
use crate::variant::Variant;

#[derive(Debug)]
pub(super) struct OneTruss {
    pub variant: Arc<Variant>,
    analyzer: Analyzer,
    pub limits: Limits,
    needs_further_analysis: bool,
    /// One for each design of a batch. A design evaluated alone takes the first.
    candidates: Vec<Candidate>,
    /// The members' areas in each of those designs.
    member_areas: Vec<Vec<f64>>,
    /// The beams' inertias in the design that is evaluated alone. A truss with beams has no batches.
    inertias: Vec<Inertia>,
    /// The sizes of the design that was last solved alone.
    solved: Vec<Size>,
}

impl OneTruss {
    pub fn new(variant: Arc<Variant>, limits: Limits, has_large_displacements: bool) -> Result<Self, Error> {
        let analyzer = Analyzer::new(&variant.structure.truss, &variant.structure.loading);
        let analyzer = analyzer.map_err(|error| failure(&error, error.to_string()))?;
        let batch = analyzer.lanes();
        Ok(Self::with_analyzer(variant, analyzer, limits, has_large_displacements, batch))
    }

    /// The analyser must be of the variant's truss and loads. It evaluates no more than `batch` designs side by side.
    pub fn with_analyzer(
        variant: Arc<Variant>,
        analyzer: Analyzer,
        mut limits: Limits,
        has_large_displacements: bool,
        batch: usize,
    ) -> Self {
        let structure = &variant.structure;
        if has_large_displacements {
            limits = limits.with_large_displacements(structure);
        }
        let needs_further_analysis = limits.need_further_analysis();
        let batch = if needs_further_analysis { 1 } else { batch };
        let candidates = vec![Candidate::lightest(structure); batch];
        let member_areas = vec![vec![0.0; structure.members.len()]; batch];
        Self {
            variant,
            analyzer,
            limits,
            needs_further_analysis,
            candidates,
            member_areas,
            inertias: Vec::new(),
            solved: Vec::new(),
        }
    }

    /// Lets go of the variant, so that it can be moved in place.
    pub fn into_analyzer(self) -> Analyzer {
        self.analyzer
    }

    /// Makes this the design that is evaluated alone.
    pub fn place_candidate(&mut self, candidate: &Candidate) {
        self.candidates[0].clone_from(candidate);
        candidate.fill_member_areas(&self.variant.structure, &mut self.member_areas[0]);
        self.inertias.clear();
        self.inertias.extend(candidate.inertias(&self.variant.structure));
    }

    /// Puts the design at the point `x` in one place of the batch.
    #[inline]
    pub fn place_design(&mut self, place: usize, x: &[f64]) {
        let Variant { structure, variables, .. } = &*self.variant;
        let candidate = &mut self.candidates[place];
        variables.apply_sizes(x, structure, candidate);
        candidate.fill_member_areas(structure, &mut self.member_areas[place]);
        self.inertias.clear();
        self.inertias.extend(candidate.inertias(structure));
    }

    /// Solves the designs side by side. There are at most as many as [`preferred_batch`](Problem::preferred_batch).
    fn evaluate_together(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        for (place, x) in points.iter().enumerate() {
            self.place_design(place, x);
        }
        self.solved.clear();
        let Self { variant, analyzer, limits, candidates, member_areas, .. } = self;
        analyzer.solve_batch(&member_areas[..points.len().min(out.len())], |place, response| match response {
            Ok(response) => fill_evaluation(variant, &candidates[place], &response, limits, &mut out[place]),
            Err(_) => out[place].objective = f64::NAN,
        });
    }

    #[inline]
    pub fn evaluate_placed(&mut self, out: &mut Evaluation) {
        let Ok(mut solution) = self.analyzer.solve_with_beams(&self.member_areas[0], &self.inertias) else {
            out.objective = f64::NAN;
            return;
        };
        self.solved.clone_from(&self.candidates[0].sizes);
        if self.needs_further_analysis {
            // A limit whose analysis fails gives NaN for its constraints.
            let _ = self.limits.analyze_further(&Trial::new(&self.variant, &self.candidates[0]), &mut solution);
        }
        fill_evaluation(&self.variant, &self.candidates[0], &solution.response(), &mut self.limits, out);
    }

    /// The design that is evaluated alone, with its limits and its solution.
    pub fn solve_placed(&mut self) -> Result<(Trial<'_>, &mut Limits, Solution<'_>), truss_fem::Error> {
        let (trial, areas) = (Trial::new(&self.variant, &self.candidates[0]), &self.member_areas[0]);
        // A solver usually asks at the point that it has just evaluated. Sections of one area may differ in their checks.
        let is_solved = self.solved == trial.candidate.sizes && self.analyzer.last_solution().is_some();
        if !is_solved {
            self.solved.clear();
            self.limits.analyze_further(&trial, &mut self.analyzer.solve_with_beams(areas, &self.inertias)?)?;
            self.solved.clone_from(&trial.candidate.sizes);
        }
        let solution = self.analyzer.last_solution().ok_or(truss_fem::Error::IllConditioned)?;
        Ok((trial, &mut self.limits, solution))
    }

    pub fn add_objective(&self, out: &mut Sensitivities) {
        let (Variant { structure, variables, objective, .. }, candidate) = (&*self.variant, &self.candidates[0]);
        let slopes = variables.objective_gradient(structure, objective, candidate);
        out.add(Subject::Objective, objective.value(structure, &candidate.sizes)).slopes(0, slopes);
    }

    pub fn linearize_placed(&mut self, out: &mut Sensitivities) -> Result<(), truss_fem::Error> {
        self.add_objective(out);
        let (trial, limits, mut solution) = self.solve_placed()?;
        limits.linearize(&trial, &mut solution, out)
    }
}

#[inline]
fn fill_evaluation(
    variant: &Variant,
    candidate: &Candidate,
    response: &Response<'_>,
    limits: &mut Limits,
    out: &mut Evaluation,
) {
    out.objective = variant.objective.value(&variant.structure, &candidate.sizes);
    out.inequalities.resize(limits.constraints(), f64::NAN);
    limits.evaluate(&Trial::new(variant, candidate), response, &mut out.inequalities);
}

impl Problem for OneTruss {
    fn space(&self) -> Space {
        let Variant { structure, variables, .. } = &*self.variant;
        Space::new(variables.domains(structure)).with_inequalities(self.limits.constraints()).with_sensitivities()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        self.place_design(0, x);
        self.evaluate_placed(out);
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
        self.place_design(0, x);
        if self.linearize_placed(out).is_err() {
            out.clear();
        }
    }
}
