//! The loop of modelling and evaluating, and the schedule of its move limit.

use ga_core::{Context, Sample, Sensitivities, Space};
use serde::{Deserialize, Serialize};

use super::model::{LARGE_BEYOND, Model};
use super::parts;
use super::pricing::{self, Aim};
use super::seen::SeenDesigns;
use super::tied;
use crate::evaluation::Score;
use crate::finite_differences::Perturbation;
use crate::next_step::NextStep;
use crate::variables::{LOOSE, is_discrete, is_wider_than, size_of, snapped, working_range};
use crate::vector::confine;

/// A small model is solved nearly exactly, so a step that fails is the model's fault. The move limit then shrinks
/// fast, and a few failures in a row end the search.
const SMALL: Schedule = Schedule { after_gain: 0.95, after_failure: 0.6, patience: 4 };
/// A large model is solved only roughly, so a single step says little and the limit shrinks steadily.
const LARGE: Schedule = Schedule { after_gain: 0.85, after_failure: 0.85, patience: 14 };
/// Below this move limit a large design is only repaired, since many changes at once defeat the model.
const REPAIR_BELOW: f64 = 0.12;
/// It ends a search that keeps gaining by ever less, as one with real variables may.
const LAST_MOVE_LIMIT: f64 = 1e-4;
/// While a variable with loose bounds runs away from 0 and gains by it, the move limit doubles up to this.
const RUNAWAY_MOVE_LIMIT: f64 = 4.0;
/// A real variable's finite difference, as a share of its range. It is wide enough to show the curvature.
const REAL_DIFFERENCE: f64 = 1e-3;

struct Schedule {
    /// Factors on the move limit.
    after_gain: f64,
    after_failure: f64,
    /// The failures in a row that end the search.
    patience: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ModelSearch {
    centre: Sample,
    /// Of the best point so far.
    record: Score,
    /// As a share of each value.
    move_limit: f64,
    /// Steps since the last gain.
    failures: u32,
}

impl ModelSearch {
    pub fn new(centre: Sample, move_limit: f64) -> Self {
        Self { record: Score::of(&centre), centre, move_limit, failures: 0 }
    }

    pub fn centre(&self) -> &Sample {
        &self.centre
    }

    fn is_large(&self) -> bool {
        self.centre.genes().len() > LARGE_BEYOND
    }

    fn pricing_aim(&self) -> Aim {
        if self.move_limit > REPAIR_BELOW { Aim::Explore } else { Aim::Repair }
    }

    /// The neighbours on both sides of each variable, for finite differences.
    pub fn perturbations(&self, space: &Space) -> Vec<Perturbation> {
        let mut perturbations = Vec::new();
        for (index, (variable, &gene)) in space.variables().iter().zip(self.centre.genes()).enumerate() {
            if !variable.is_ordered() {
                continue;
            }
            let (lower, upper) = variable.gene_bounds();
            let step =
                if is_discrete(variable) { 1.0 } else { REAL_DIFFERENCE * working_range(variable, gene).width() };
            // The very last gene is more than a step from the value before its own.
            let gene = snapped(variable, gene);
            for side in [gene - step, gene + step] {
                let side = confine(side, lower, upper);
                if variable.decode(side) != variable.decode(gene) {
                    perturbations.push(Perturbation { variable: index, gene: side });
                }
            }
        }
        perturbations
    }

    pub fn observe_sensitivities(
        &self,
        context: &mut Context<'_>,
        seen: &mut SeenDesigns,
        sensitivities: &Sensitivities,
    ) -> NextStep {
        let space = context.space;
        let is_new = |genes: &[f64]| !seen.contains(space, genes);
        // Where no design meets the ties, the rows alone still lead to one that is near.
        if let Some(points) =
            tied::propose(space, &self.centre, self.move_limit, sensitivities, &is_new, context.random)
        {
            for genes in &points {
                seen.insert(space, genes);
            }
            return if points.is_empty() { NextStep::Finish } else { NextStep::Evaluate(points) };
        }
        let Some(model) = Model::new(space, self.centre.genes(), self.move_limit, sensitivities) else {
            return NextStep::Finish;
        };
        let solutions = if self.is_large() {
            vec![pricing::solve(&model, self.pricing_aim(), context.random)]
        } else {
            let is_new = |solution: &[usize]| !seen.contains(space, &model.genes(solution));
            parts::solve(&model, &is_new, context.random)
        };
        let mut points = Vec::new();
        for solution in solutions {
            let genes = model.genes(&solution);
            let is_new = seen.insert(space, &genes);
            if is_new {
                points.push(genes);
            }
        }
        if points.is_empty() { NextStep::Finish } else { NextStep::Evaluate(points) }
    }

    /// Whether a variable with loose bounds has grown by most of what the move limit allows.
    fn is_runaway(&self, space: &Space, sample: &Sample) -> bool {
        let mut moves = space.variables().iter().zip(self.centre.genes().iter().zip(sample.genes()));
        moves.any(|(variable, (&from, &to))| {
            let size = |gene| size_of(variable.decode(gene));
            is_wider_than(LOOSE, variable) && size(to) > size(from) * (1.0 + 0.5 * self.move_limit)
        })
    }

    pub fn observe(&mut self, space: &Space, samples: &[Sample]) -> NextStep {
        let mut is_runaway = false;
        let mut has_gained = false;
        for sample in samples {
            if sample.is_finite() && Score::of(sample) < self.record {
                self.record = Score::of(sample);
                has_gained = true;
                is_runaway = self.is_runaway(space, sample);
            }
        }
        // The search moves on even to a worse or infeasible design, whose model then knows better.
        if let Some(first) = samples.iter().find(|sample| sample.is_finite()) {
            self.centre = first.clone();
        }

        let schedule = if self.is_large() { LARGE } else { SMALL };
        if has_gained {
            self.failures = 0;
            self.move_limit = if is_runaway {
                (2.0 * self.move_limit).min(RUNAWAY_MOVE_LIMIT)
            } else {
                self.move_limit * schedule.after_gain
            };
        } else {
            self.failures += 1;
            self.move_limit *= schedule.after_failure;
        }
        let is_exploring = self.is_large() && self.pricing_aim() == Aim::Explore;
        let has_stalled = self.failures >= schedule.patience && !is_exploring;
        if has_stalled || self.move_limit < LAST_MOVE_LIMIT { NextStep::Finish } else { NextStep::Differentiate }
    }
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Variable};

    use super::*;

    #[test]
    fn every_gene_of_an_end_value_has_a_neighbour() {
        let space = Space::new([Variable::integer(0, 9)]);
        for (gene, neighbour) in [(0.0, 1.5), (9.0, 8.5), (10.0, 8.5)] {
            let centre = Sample::new(&space, vec![gene], &Evaluation::new(0.0, [], []));
            let perturbations = ModelSearch::new(centre, 1.0).perturbations(&space);
            assert_eq!(perturbations.iter().map(|each| each.gene).collect::<Vec<_>>(), [neighbour]);
        }
    }
}
