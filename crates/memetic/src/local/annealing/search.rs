//! One annealing: rounds of asking for a model, walking on it, and evaluating what it promises.

use ga_core::{Batch, Context, Random, Sample, Sensitivities, Space, Step};
use serde::{Deserialize, Serialize};

use super::landscape::Landscape;
use super::region;
use super::tuning;
use super::walk::Walk;
use crate::local::next_step::{NextStep, ask_to_evaluate};
use crate::problem::keep_best;

/// What is done to a region of the design before an annealing goes on from it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Change {
    /// The variable that the region grows from.
    pub seed: usize,
    /// The number of the region's variables.
    pub size: usize,
    /// The design that gives the region its genes. Without one, the region alone is heated.
    pub donor: Option<Vec<f64>>,
}

/// What the last model said of the present design.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Forecast {
    energy: f32,
    strain: f32,
}

/// One annealing of the discrete variables, on models that the sensitivities give.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Annealing {
    genes: Vec<f64>,
    next: NextStep,
    /// A change that is made once the first sensitivities have shown the region.
    change: Option<Change>,
    is_hot: Vec<bool>,
    progress: f64,
    progress_per_round: f64,
    quench_rounds: u32,
    /// Whether the evaluation under way is the last.
    is_ending: bool,
    multipliers: Vec<f32>,
    forecast: Forecast,
    /// The model's error in the energy, for each unit of strain.
    expected_error: f32,
    /// The best point that it has evaluated.
    pub best: Option<Sample>,
}

impl Annealing {
    /// An annealing from `genes`, through the whole schedule.
    pub fn new(space: &Space, genes: Vec<f64>) -> Self {
        Self {
            next: NextStep::Evaluate(vec![genes.clone()]),
            is_hot: vec![true; genes.len()],
            genes,
            progress_per_round: 1.0 / tuning::ROUNDS,
            multipliers: vec![0.0; space.inequalities() + 2 * space.equalities()],
            ..Self::default()
        }
    }

    /// An annealing that takes up the schedule at `progress` and at a faster pace, after a change to a good design.
    pub fn after(change: Change, space: &Space, genes: Vec<f64>, progress: f64) -> Self {
        Self {
            next: NextStep::Differentiate,
            change: Some(change),
            progress,
            progress_per_round: 1.0 / tuning::ROUNDS_AFTER_CHANGE,
            ..Self::new(space, genes)
        }
    }

    /// Whether it wants nothing more.
    pub fn is_finished(&self) -> bool {
        matches!(self.next, NextStep::Finish)
    }

    /// Puts the next points in `batch`, and says what to do with them.
    pub fn propose(&self, batch: &mut Batch) -> Step {
        if let NextStep::Evaluate(points) = &self.next {
            return ask_to_evaluate(points, batch);
        }
        batch.push(&self.genes);
        Step::Differentiate
    }

    /// Takes the designs that it asked for, evaluated.
    pub fn observe(&mut self, samples: &[Sample]) {
        keep_best(&mut self.best, samples);
        let cannot_start = !self.best.as_ref().is_some_and(Sample::is_finite);
        self.next = if self.is_ending || cannot_start { NextStep::Finish } else { NextStep::Differentiate };
    }

    /// Takes the sensitivities that it asked for, and walks on their model.
    pub fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        if let Some(Change { seed, size, donor }) = self.change.take() {
            let region = region::grow(context.space, &self.genes, sensitivities, (seed, size), context.random);
            if let Some(donor) = donor {
                for index in (0..region.len()).filter(|&index| region[index]) {
                    self.genes[index] = donor[index];
                }
                return;
            }
            self.is_hot = region;
        }
        let real_limit = tuning::REAL_MOVE_LIMIT.at(self.progress);
        self.next = match Landscape::new(context.space, &self.genes, real_limit, sensitivities) {
            Some(landscape) => self.walk(&landscape, context.random),
            None => NextStep::Finish,
        };
    }

    /// One round, or more while the walk stays at the centre, whose model is still good.
    fn walk(&mut self, landscape: &Landscape, random: &mut Random) -> NextStep {
        let feasible = self.best.as_ref().filter(|best| best.is_feasible()).map(Sample::objective);
        let record = feasible.map_or(f64::INFINITY, |objective| objective - tuning::LEAST_PROMISE * objective.abs());
        let mut points = Vec::new();
        loop {
            let mut walk = Walk::new(landscape, self.progress, &self.multipliers, record);
            self.learn_error(walk.energy());
            let all_move = self.progress >= tuning::ALL_MOVE_FROM;
            for _ in 0..tuning::SWEEPS_PER_ROUND {
                walk.sweep(&self.is_hot, all_move, tuning::CAUTION * self.expected_error, random);
            }
            walk.store_multipliers(&mut self.multipliers);
            self.forecast = Forecast { energy: walk.energy(), strain: walk.strain() };
            self.progress += self.progress_per_round;
            self.quench_rounds += u32::from(walk.is_quench);
            self.genes = walk.genes();
            points.extend(walk.candidate().filter(|candidate| !points.contains(candidate)));

            let is_at_rest = walk.is_quench && walk.is_at_centre() && walk.is_feasible();
            self.is_ending = is_at_rest || self.quench_rounds >= tuning::MOST_QUENCH_ROUNDS;
            if self.is_ending || !walk.is_at_centre() {
                break;
            }
        }
        if self.is_ending && feasible.is_none() && points.is_empty() {
            // Where nothing is feasible, the least violation is the result.
            points.push(self.genes.clone());
        }
        match (points.is_empty(), self.is_ending) {
            (false, _) => NextStep::Evaluate(points),
            (true, false) => NextStep::Differentiate,
            (true, true) => NextStep::Finish,
        }
    }

    /// Compares the energy that a new model finds with what the last one forecast.
    fn learn_error(&mut self, energy: f32) {
        let measured = (energy - self.forecast.energy) / self.forecast.strain;
        if measured.is_finite() {
            let expected = self.expected_error;
            let bounded = measured
                .max(-expected - tuning::LEAST_SURPRISE)
                .min(tuning::LARGEST_SURPRISE * expected + tuning::LEAST_SURPRISE);
            self.expected_error = (expected + tuning::ERROR_LEARNING * (bounded - expected)).max(0.0);
        }
    }
}
