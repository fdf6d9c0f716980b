//! Local search over integer and catalogue variables: solve a separable model of the problem within move limits,
//! leave out designs already seen, and verify by evaluation.

mod enumerate;
mod model;
mod pricing;
mod relaxation;
mod small;

use std::collections::BTreeSet;

use ga_core::{Context, Sample, Sensitivities, Space};
use serde::{Deserialize, Serialize};

use crate::next_step::NextStep;
use crate::vector::confine;
use model::Model;

/// Up to this many variables the model is solved by enumeration; beyond, by pricing alone.
const ENUMERATE_UP_TO: usize = 40;
/// Below this move limit a large design is only mended, since many changes at once defeat the model.
const MEND_BELOW: f64 = 0.12;

/// Hashes of the designs that model searches have proposed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Seen(BTreeSet<u64>);

impl Seen {
    /// Returns whether the design is new.
    fn insert(&mut self, space: &Space, genes: &[f64]) -> bool {
        self.0.insert(Self::hash(space, genes))
    }

    fn contains(&self, space: &Space, genes: &[f64]) -> bool {
        self.0.contains(&Self::hash(space, genes))
    }

    fn hash(space: &Space, genes: &[f64]) -> u64 {
        space.variables().iter().zip(genes).fold(0, |hash: u64, (variable, &gene)| {
            let mixed = (hash ^ variable.decode(gene).to_bits()).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            mixed ^ (mixed >> 32)
        })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ModelSearch {
    pub centre: Sample,
    /// The violation and objective of the best point so far.
    record: (f64, f64),
    /// The move limit, as a share of each value.
    reach: f64,
    failures: u32,
}

impl ModelSearch {
    pub fn new(centre: Sample, reach: f64, seen: &mut Seen, space: &Space) -> Self {
        seen.insert(space, centre.genes());
        Self { record: (centre.total_violation(), centre.objective()), centre, reach, failures: 0 }
    }

    fn is_large(&self) -> bool {
        self.centre.genes().len() > ENUMERATE_UP_TO
    }

    /// The neighbours on both sides of each variable, for finite differences.
    pub fn steps(&self, space: &Space) -> Vec<(usize, f64)> {
        let sides =
            space.variables().iter().zip(self.centre.genes()).enumerate().flat_map(|(index, (variable, &gene))| {
                let (lower, upper) = variable.gene_bounds();
                let step = if variable.choices().is_some() { 1.0 } else { 1e-3 * (upper - lower) };
                let sides = [gene - step, gene + step].map(|side| confine(side, lower, upper));
                sides
                    .into_iter()
                    .filter(move |&side| variable.decode(side) != variable.decode(gene))
                    .map(move |side| (index, side))
            });
        sides.collect()
    }

    pub fn plan(&mut self, context: &mut Context<'_>, seen: &mut Seen, sensitivities: &Sensitivities) -> NextStep {
        let space = context.space;
        let Some(model) = Model::new(space, self.centre.genes(), self.reach, sensitivities) else {
            return NextStep::Finish;
        };
        let is_new = |choice: &[usize]| !seen.contains(space, &model.genes(choice));
        let choices = if self.is_large() {
            vec![pricing::solve(&model, self.reach > MEND_BELOW, context.random)]
        } else {
            small::solve(&model, &is_new, context.random)
        };
        let points: Vec<_> =
            choices.iter().map(|choice| model.genes(choice)).filter(|genes| seen.insert(space, genes)).collect();
        if points.is_empty() { NextStep::Finish } else { NextStep::Evaluate(points) }
    }

    pub fn observe(&mut self, samples: &[Sample]) -> NextStep {
        let finite = samples.iter().filter(|sample| sample.is_finite());
        let standings = finite.clone().map(|sample| (sample.total_violation(), sample.objective()));
        let record = standings.fold(self.record, |record, next| if next < record { next } else { record });
        let gained = std::mem::replace(&mut self.record, record) != record;
        self.failures = if gained { 0 } else { self.failures + 1 };
        // The search moves on even to a worse or infeasible design, whose model then knows better.
        if let Some(first) = finite.into_iter().next() {
            self.centre = first.clone();
        }
        let (patience, shrink) = if self.is_large() { (14, 0.85) } else { (4, if gained { 0.95 } else { 0.6 }) };
        self.reach *= shrink;
        let exploring = self.is_large() && self.reach > MEND_BELOW;
        if (self.failures >= patience && !exploring) || self.reach < 1e-4 {
            return NextStep::Finish;
        }
        NextStep::Differentiate
    }
}
