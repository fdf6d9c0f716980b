//! The problem of a model with shape variables, removable groups or caps, where each design has a truss of its own.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ga_core::{Evaluation, Problem, Sensitivities, Space, Subject};
use truss_fem::Analyzer;

use super::one_truss::OneTruss;
use crate::limits::Limits;
use crate::model::ModelParts;
use crate::structure::{Size, Sizing};
use crate::variables::Candidate;
use crate::variant::{Layout, Variant};

/// The step of a difference, as a share of a shape variable's range.
const DIFFERENCE_STEP: f64 = 1e-6;
/// The value of a constraint which a design does not have.
const ABSENT: f64 = -1.0;

#[derive(Debug)]
pub(super) struct Variants {
    /// The model as drawn.
    whole: Arc<Variant>,
    /// The same, with a range in place of each list of plain areas, so that a relaxation finds slopes by them.
    relaxed: Arc<Variant>,
    has_large_displacements: bool,
    /// The most constraints that any variant has.
    constraints: usize,
    /// The layout of the last design.
    layout: Option<Layout>,
    /// The shape of the last design, and its truss unless that cannot stand.
    last: Option<(Vec<f64>, Option<OneTruss>)>,
    /// The analyser of an earlier shape in the same layout, whose memory the next shape takes over.
    spare: Option<Analyzer>,
}

impl Variants {
    pub fn new(model: &ModelParts, has_large_displacements: bool) -> Self {
        let (whole, structure) = (model.drawn.clone(), model.structure());
        let mut relaxed = Variant::clone(&whole);
        for group in relaxed.structure.groups.iter_mut().filter(|group| group.is_open() && !group.has_sections()) {
            group.sizing = Sizing::Range { least: group.least_area(), greatest: group.greatest_area() };
        }
        let as_drawn = if has_large_displacements {
            model.limits.with_large_displacements(structure).constraints()
        } else {
            model.limits.constraints()
        };
        // Only joints and runs can be more in another shape or layout.
        let unchecked = structure.points.len() - whole.checked_joints().count();
        let joints = if whole.requirements.joints.is_some() { unchecked } else { 0 };
        let runs = if structure.lateral.has_free_nodes { structure.members.len() } else { 0 };
        let constraints = as_drawn + joints + runs;
        Self {
            whole,
            relaxed: Arc::new(relaxed),
            has_large_displacements,
            constraints,
            layout: None,
            last: None,
            spare: None,
        }
    }

    /// The design at a point, with its sizes as the relaxed groups take them.
    fn candidate(&self, x: &[f64], is_relaxed: bool) -> Candidate {
        let Variant { structure, variables, objective, .. } = &*self.whole;
        let mut candidate = variables.candidate(x, structure, objective, is_relaxed);
        for (index, size) in candidate.sizes.iter_mut().enumerate() {
            if !size.is_removed() && self.relaxed.structure.groups[index].choices().is_empty() {
                *size = Size::Area(structure.groups[index].area(*size));
            }
        }
        candidate
    }

    /// The candidate's truss, with the candidate placed in it. `None` if it cannot be built.
    fn truss_of(&mut self, candidate: &Candidate) -> Option<&mut OneTruss> {
        let removed = candidate.removed();
        if self.layout.as_ref().is_none_or(|layout| layout.kept.removed != removed) {
            (self.last, self.spare) = (None, None);
            self.layout = Some(Layout::new(self.relaxed.clone(), removed));
        }
        if self.last.as_ref().is_none_or(|(shape, _)| *shape != candidate.shape) {
            if let Some((_, Some(truss))) = self.last.take() {
                self.spare = Some(truss.into_analyzer());
            }
            self.last = Some((candidate.shape.clone(), self.truss_in_shape(&candidate.shape)));
        }
        let truss = self.last.as_mut()?.1.as_mut()?;
        // A relaxed design may keep the groups that overlap as drawn.
        let is_let_through =
            |pair| candidate.is_relaxed && self.whole.structure.overlapping_groups.binary_search(pair).is_ok();
        if !truss.variant.structure.overlapping_groups.iter().all(is_let_through) {
            return None;
        }
        truss.place_candidate(candidate);
        Some(truss)
    }

    fn truss_in_shape(&mut self, shape: &[f64]) -> Option<OneTruss> {
        let variant = self.layout.as_mut()?.variant(shape).ok()?;
        let (truss, loading) = (&variant.structure.truss, &variant.structure.loading);
        let analyzer = match self.spare.take() {
            Some(mut analyzer) => analyzer.move_to(truss).map(|()| analyzer),
            None => Analyzer::new(truss, loading),
        };
        let limits = Limits::new(&variant);
        Some(OneTruss::with_analyzer(variant, analyzer.ok()?, limits, self.has_large_displacements, 1))
    }

    /// `None` unless every value is finite.
    fn evaluation(&mut self, candidate: &Candidate) -> Option<Evaluation> {
        let mut evaluation = Evaluation::default();
        self.truss_of(candidate)?.evaluate_placed(&mut evaluation);
        let is_finite = evaluation.inequalities.iter().chain([&evaluation.objective]).all(|value| value.is_finite());
        evaluation.inequalities.resize(self.constraints, ABSENT);
        is_finite.then_some(evaluation)
    }

    fn linearize(&mut self, x: &[f64], out: &mut Sensitivities) -> Option<()> {
        let candidate = self.candidate(x, true);
        let evaluation = self.evaluation(&candidate)?;
        let truss = self.truss_of(&candidate)?;
        truss.linearize_placed(out).ok()?;
        let lacking = truss.limits.without_shape_slopes();
        if !lacking.is_empty() && !candidate.shape.is_empty() {
            self.add_differences(&candidate, &evaluation, &lacking, out);
        }
        out.set_analysis(self.whole.variables.as_taken(x, &candidate), evaluation);
        Some(())
    }

    /// Gives some constraints their slopes by the shape, and a row if they have none.
    fn add_differences(
        &mut self,
        candidate: &Candidate,
        at_point: &Evaluation,
        constraints: &[usize],
        out: &mut Sensitivities,
    ) {
        let whole = self.whole.clone();
        let variables = &whole.variables;
        let mut slopes: BTreeMap<Subject, Vec<f64>> = BTreeMap::new();
        for (index, variable) in variables.shape.list.iter().enumerate() {
            let mut moved = candidate.clone();
            let step = DIFFERENCE_STEP * (variable.greatest - variable.least);
            let step = if moved.shape[index] + step <= variable.greatest { step } else { -step };
            moved.shape[index] += step;
            let beside = if step == 0.0 { None } else { self.evaluation(&moved) };
            for &constraint in constraints {
                let slope =
                    |beside: &Evaluation| (beside.inequalities[constraint] - at_point.inequalities[constraint]) / step;
                slopes.entry(Subject::Inequality(constraint)).or_default().push(beside.as_ref().map_or(0.0, slope));
            }
        }
        let with_rows: BTreeSet<Subject> = out.rows().map(|row| row.subject).collect();
        for &constraint in constraints.iter().filter(|&&own| !with_rows.contains(&Subject::Inequality(own))) {
            out.add(Subject::Inequality(constraint), at_point.inequalities[constraint]);
        }
        out.replace_last_slopes(variables.sizes.groups().len(), |subject| slopes.get(&subject).map(Vec::as_slice));
    }
}

impl Problem for Variants {
    fn space(&self) -> Space {
        let Variant { structure, variables, .. } = &*self.whole;
        let space = Space::new(variables.domains(structure)).with_inequalities(self.constraints);
        space.with_sensitivities().with_links(variables.links(structure))
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        *out = self
            .evaluation(&self.candidate(x, false))
            .unwrap_or_else(|| Evaluation::new(f64::NAN, vec![f64::NAN; self.constraints], []));
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        if self.linearize(x, out).is_none() {
            out.clear();
        }
    }
}
