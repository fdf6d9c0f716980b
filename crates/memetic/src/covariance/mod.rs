//! The search for rotated, rugged and non-smooth functions: the evolution strategy with covariance matrix adaptation
//! (CMA-ES; Hansen and Ostermeier, 2001), restarted with populations that grow.
//!
//! The `cmaes` crate calls the function itself and cannot be serialised, so it would not fit an ask/tell run.

mod distribution;
mod frame;
mod history;
mod lagrangian;
mod schedule;

use ga_core::{Batch, Context, Sample};
use serde::{Deserialize, Serialize};

use crate::evaluation::{Score, keep_best};
use crate::pass_fail::PassFail;
use distribution::{Distribution, Draw};
use frame::Axis;
use history::History;
use lagrangian::Lagrangian;
use schedule::Opening;
pub(crate) use schedule::Schedule;

const LARGEST_POPULATION: f64 = 2000.0;
/// A population is no larger than lets the budget last so many generations, and so many more for each variable.
const FEWEST_GENERATIONS: f64 = 50.0;
const GENERATIONS_PER_VARIABLE: f64 = 5.0;
/// Once no real variable has a wider deviation, a valley has been chosen. The population then shrinks to so many usual
/// ones, by this factor in each generation.
const NARROW: f64 = 0.02;
const NARROW_POPULATION: f64 = 5.0;
const SHRINKING: f64 = 0.9;

/// A random start keeps this share of the range from each bound.
const BORDER: f64 = 0.1;
/// A wider deviation than this share of the way between the bounds would only sample its mirror images.
const WIDEST_DEVIATION: f64 = 0.35;
/// A discrete variable keeps up to so many steps of deviation, or it would freeze (Marty et al., 2024).
const LEAST_DISCRETE_DEVIATION: f64 = 0.2;

/// One run, from its first distribution to its end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Adaptation {
    axes: Vec<Axis>,
    /// The variables without an axis keep these genes.
    held: Vec<f64>,
    distribution: Distribution,
    /// Those of the population being evaluated.
    draws: Vec<Draw>,
    lagrangian: Option<Lagrangian>,
    history: History,
    best: Option<Sample>,
    /// The point that it ended with.
    result: Option<Sample>,
}

fn usual_population(variables: usize) -> f64 {
    (4.0 + 3.0 * libm::log(variables as f64)).floor()
}

impl Adaptation {
    /// The next run of the `schedule`, on a problem where some free variable has an order.
    pub fn new(context: &mut Context<'_>, best: &[f64], schedule: Schedule) -> Self {
        let axes = Axis::all(context.space, best);
        let random = &mut *context.random;
        let Opening { multiple, deviation, is_at_best } = schedule.next(random);
        let usual = usual_population(axes.len());
        let generations = FEWEST_GENERATIONS + GENERATIONS_PER_VARIABLE * axes.len() as f64;
        let affordable = (context.budget - context.evaluations) as f64 / generations;
        let population = (multiple * usual).min(affordable).min(LARGEST_POPULATION).max(usual);

        let place = |axis: &Axis| {
            if is_at_best { axis.coordinate(best[axis.variable]) } else { random.between(BORDER, 1.0 - BORDER) }
        };
        Self {
            distribution: Distribution::new(axes.iter().map(place).collect(), deviation, population as usize),
            axes,
            held: best.to_vec(),
            draws: Vec::new(),
            lagrangian: None,
            history: History::default(),
            best: None,
            result: None,
        }
    }

    pub fn result(&self) -> Option<&Sample> {
        self.result.as_ref()
    }

    /// Enters its end in the `schedule`. `record` is the best point of all searches.
    pub fn advance(&self, schedule: &mut Schedule, record: Option<&Sample>) {
        let leads = self.best.as_ref().zip(record).is_some_and(|(own, record)| !record.beats(own));
        schedule.advance(leads, self.is_within(NARROW));
    }

    pub fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) {
        self.bound_deviations();
        self.shrink_if_narrow();
        self.draws = self.distribution.draw_population(context.random);
        for draw in &self.draws {
            let genes = batch.push(&self.held);
            for (index, axis) in self.axes.iter().enumerate() {
                genes[axis.variable] = axis.gene(self.distribution.coordinate(draw, index));
            }
        }
    }

    fn bound_deviations(&mut self) {
        let steps = (self.distribution.effective_parents() / self.axes.len() as f64).min(LEAST_DISCRETE_DEVIATION);
        for (index, axis) in self.axes.iter().enumerate() {
            let least = if axis.is_discrete { steps / axis.range.width() } else { 0.0 };
            self.distribution.keep_deviation_within(index, least, WIDEST_DEVIATION * axis.span());
        }
    }

    fn is_within(&self, deviation: f64) -> bool {
        let mut reals = (0..self.axes.len()).filter(|&index| !self.axes[index].is_discrete).peekable();
        reals.peek().is_some() && reals.all(|index| self.distribution.deviation(index) < deviation)
    }

    fn shrink_if_narrow(&mut self) {
        let least = NARROW_POPULATION * usual_population(self.axes.len());
        let population = self.distribution.population() as f64;
        if population > least && self.is_within(NARROW) {
            self.distribution.set_population((SHRINKING * population).max(least) as usize);
        }
    }

    pub fn observe(&mut self, context: &Context<'_>, pass_fail: &PassFail, samples: &[Sample]) {
        keep_best(&mut self.best, samples);
        let lagrangian = self.lagrangian.get_or_insert_with(|| Lagrangian::new(context.space, samples));
        let scores: Vec<Score> = samples.iter().map(|sample| lagrangian.score(sample, pass_fail)).collect();
        let mut order: Vec<usize> = (0..samples.len()).collect();
        order.sort_by(|&a, &b| scores[a].order(scores[b]));

        let weights = self.distribution.parent_weights();
        let parents: Vec<_> = order.iter().zip(weights).map(|(&index, &weight)| (&samples[index], weight)).collect();
        lagrangian.update(&parents, pass_fail, self.axes.len());
        let ranked: Vec<&Draw> = order.iter().map(|&index| &self.draws[index]).collect();
        let has_degenerated = self.distribution.update(&ranked).is_none();
        self.history.add(scores[order[0]].objective, scores[order[order.len() / 4]].objective);

        let pace = self.axes.len() as f64 / samples.len() as f64;
        let record = context.best.filter(|best| best.is_feasible()).map(Sample::objective);
        let is_constrained = context.space.inequalities() + context.space.equalities() > 0;
        let has_ended = self.history.has_settled(pace, record) || self.history.has_stagnated(pace, is_constrained);
        if has_ended || has_degenerated || self.is_within(f64::EPSILON) {
            let leader = &samples[order[0]];
            let best = self.best.as_ref().filter(|best| best.is_feasible() && best.objective() <= leader.objective());
            self.result = Some(best.unwrap_or(leader).clone());
        }
    }
}
