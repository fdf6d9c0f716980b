//! The loop of modelling and evaluating, and the schedule of its move limit.

use ga_core::{Context, Sample, Sensitivities, Space};
use serde::{Deserialize, Serialize};

use super::model::Model;
use super::parts;
use super::pricing::{self, Aim};
use super::seen::SeenDesigns;
use super::tuning;
use crate::local::finite_differences::Perturbation;
use crate::local::next_step::NextStep;
use crate::numerics::confine;
use crate::problem::{LOOSE, Score, is_discrete, is_wider_than, size_of, snapped, working_range};

/// A search over the discrete variables. It first wants the sensitivities at its centre.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ModelSearch {
    /// The design from which the next step is taken.
    pub centre: Sample,
    /// The score of the best point so far.
    record: Score,
    /// How far a variable may move in one step, as a share of its value.
    pub move_limit: f64,
    /// Steps since the last gain.
    failures: u32,
}

impl ModelSearch {
    /// A search from `centre`, with its first move limit.
    pub fn new(centre: Sample, move_limit: f64) -> Self {
        Self { record: Score::of(&centre), centre, move_limit, failures: 0 }
    }

    fn is_large(&self) -> bool {
        self.centre.genes().len() > tuning::ENUMERATED_UP_TO
    }

    fn pricing_aim(&self) -> Aim {
        if self.move_limit > tuning::REPAIR_BELOW { Aim::Explore } else { Aim::Repair }
    }

    /// The neighbours on both sides of each variable, for finite differences.
    pub(crate) fn perturbations(&self, space: &Space) -> Vec<Perturbation> {
        let mut perturbations = Vec::new();
        for (index, (variable, &gene)) in space.variables().iter().zip(self.centre.genes()).enumerate() {
            if !variable.is_ordered() {
                continue;
            }
            let (lower, upper) = variable.gene_bounds();
            let step = if is_discrete(variable) {
                1.0
            } else {
                tuning::REAL_DIFFERENCE * working_range(variable, gene).width()
            };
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

    /// Solves the model at the centre, and asks for its cheapest designs that have not been seen.
    pub fn observe_sensitivities(
        &self,
        context: &mut Context<'_>,
        seen: &mut SeenDesigns,
        sensitivities: &Sensitivities,
    ) -> NextStep {
        let space = context.space;
        let Some(model) = Model::new(space, self.centre.genes(), self.move_limit, sensitivities) else {
            return NextStep::Finish;
        };
        let solutions = if self.is_large() {
            vec![pricing::solve(&model, self.pricing_aim(), context.random)]
        } else {
            let is_new = |solution: &[usize]| !seen.contains(space, &model.genes(solution));
            parts::solve(&model, &is_new, context.random)
        };
        let designs = solutions.iter().map(|solution| model.genes(solution));
        let points: Vec<_> = designs.filter(|genes| seen.insert(space, genes)).collect();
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

    /// Takes the designs that it asked for, evaluated.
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

        let narrowing = if self.is_large() { tuning::NARROWING_IF_LARGE } else { tuning::NARROWING_IF_SMALL };
        if has_gained {
            self.failures = 0;
            self.move_limit = if is_runaway {
                (2.0 * self.move_limit).min(tuning::RUNAWAY_MOVE_LIMIT)
            } else {
                self.move_limit * narrowing.after_gain
            };
        } else {
            self.failures += 1;
            self.move_limit *= narrowing.after_failure;
        }
        let is_exploring = self.is_large() && self.pricing_aim() == Aim::Explore;
        let has_stalled = self.failures >= narrowing.patience && !is_exploring;
        if has_stalled || self.move_limit < tuning::LAST_MOVE_LIMIT {
            NextStep::Finish
        } else {
            NextStep::Differentiate
        }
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
