//! The problem of a model with shape variables, removable groups or caps, where each design has a truss of its own.

use std::collections::{BTreeMap, BTreeSet};

use ga_core::{Evaluation, Problem, Sensitivities, Space, Subject};

use super::one_truss::OneTruss;
use crate::candidate::Candidate;
use crate::group::{Group, Sizing};
use crate::limits::checks_joints;
use crate::model::{Model, ModelParts};
use crate::variant::Layout;

/// The step of a difference, as a share of a shape variable's range.
const DIFFERENCE_STEP: f64 = 1e-6;
/// That of a constraint which a design does not have.
const ABSENT: f64 = -1.0;

#[derive(Debug)]
pub(super) struct Variants {
    model: Model,
    has_large_displacements: bool,
    /// The model's, with a range in place of each list of plain areas, so that a relaxation finds slopes by them.
    groups: Vec<Group>,
    /// The most that any variant has.
    constraints: usize,
    /// That of the last design.
    layout: Option<Layout>,
    /// Its shape, and its truss unless that cannot stand.
    last: Option<(Vec<f64>, Option<OneTruss>)>,
}

impl Variants {
    pub fn new(model: Model, has_large_displacements: bool) -> Self {
        let ModelParts { description, structure, limits, .. } = &*model.0;
        let mut groups = structure.groups.clone();
        for group in groups.iter_mut().filter(|group| group.is_open() && !group.has_sections()) {
            group.sizing = Sizing::Range { least: group.least_size().area, greatest: group.greatest_area() };
        }
        let as_drawn = if has_large_displacements {
            limits.with_large_displacements(structure).constraints()
        } else {
            limits.constraints()
        };
        // Only joints and runs can be more in another shape or layout.
        let unchecked = description.nodes.len() - limits.joint_coverage().checked.len();
        let joints = if checks_joints(description, structure) { unchecked } else { 0 };
        // The verification has the joints over again.
        let joints = joints * (1 + usize::from(has_large_displacements));
        let runs = if structure.lateral.has_free_nodes { description.members.len() } else { 0 };
        Self { model, has_large_displacements, groups, constraints: as_drawn + joints + runs, layout: None, last: None }
    }

    fn candidate(&self, x: &[f64], is_relaxed: bool) -> Candidate {
        let ModelParts { structure, variables, must_stay, .. } = &*self.model.0;
        let mut candidate = variables.candidate(x, structure, must_stay, is_relaxed);
        for (size, _) in candidate.sizes.iter_mut().zip(&self.groups).filter(|(_, group)| group.choices().is_empty()) {
            size.choice = None;
        }
        candidate
    }

    /// The candidate's truss, with the candidate placed in it. `None` if it cannot be built.
    fn truss_of(&mut self, candidate: &Candidate) -> Option<&mut OneTruss> {
        let removed = candidate.removed();
        if self.layout.as_ref().is_none_or(|layout| layout.removed != removed) {
            self.last = None;
            self.layout = Some(Layout::new(&self.model.0, removed));
        }
        let layout = self.layout.as_mut()?;
        // Dropped first, since the layout would otherwise have to copy the description that they share.
        self.last.take_if(|(shape, _)| *shape != candidate.shape);
        let (_, truss) = self.last.get_or_insert_with(|| {
            let variant = layout.model(&self.groups, &candidate.shape);
            (candidate.shape.clone(), variant.and_then(|model| OneTruss::new(model, self.has_large_displacements)).ok())
        });
        let truss = truss.as_mut()?;
        let is_let_through =
            |pair| candidate.is_relaxed && self.model.0.structure.overlapping_groups.binary_search(pair).is_ok();
        truss.model.0.structure.overlapping_groups.iter().all(is_let_through).then_some(())?;
        truss.place_candidate(candidate);
        Some(truss)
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
        out.set_analysis(self.model.0.variables.as_taken(x, &candidate), evaluation);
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
        let model = self.model.clone();
        let variables = &model.0.variables;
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
        let ModelParts { structure, variables, .. } = &*self.model.0;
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
