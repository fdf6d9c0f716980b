use ga_core::{Batch, Context, Sample};
use serde::{Deserialize, Serialize};

use super::distribution::{Distribution, Draw};
use super::frame::Axis;
use super::history::History;
use super::lagrangian::Lagrangian;
use super::restarts::{Opening, Restarts};
use super::tuning;
use crate::problem::{PassFail, Score, keep_best};

/// One run, from its first distribution to its end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Adaptation {
    axes: Vec<Axis>,
    /// The variables without an axis keep these genes.
    held: Vec<f64>,
    distribution: Distribution,
    /// The draws of the population being evaluated.
    draws: Vec<Draw>,
    lagrangian: Option<Lagrangian>,
    history: History,
    best: Option<Sample>,
    /// The point that it ended with.
    pub result: Option<Sample>,
}

fn usual_population(variables: usize) -> f64 {
    (4.0 + 3.0 * libm::log(variables as f64)).floor()
}

impl Adaptation {
    /// The next run that `restarts` calls for, on a problem where some free variable has an order.
    pub fn new(context: &mut Context<'_>, best: &[f64], restarts: Restarts) -> Self {
        let axes = Axis::all(context.space, best);
        let random = &mut *context.random;
        let Opening { multiple, deviation, is_at_best } = restarts.next(random);
        let usual = usual_population(axes.len());
        let generations = tuning::FEWEST_GENERATIONS + tuning::GENERATIONS_PER_VARIABLE * axes.len() as f64;
        let affordable = (context.budget - context.evaluations) as f64 / generations;
        let population = (multiple * usual).min(affordable).min(tuning::LARGEST_POPULATION).max(usual);

        let place = |axis: &Axis| {
            if is_at_best {
                axis.coordinate(best[axis.variable])
            } else {
                random.between(tuning::BORDER, 1.0 - tuning::BORDER)
            }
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

    /// Tells `restarts` how it has ended. `record` is the best point of all searches.
    pub fn advance(&self, restarts: &mut Restarts, record: Option<&Sample>) {
        let leads = self.best.as_ref().zip(record).is_some_and(|(own, record)| !record.beats(own));
        restarts.advance(leads, self.is_within(tuning::NARROW));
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
        let steps =
            (self.distribution.effective_parents() / self.axes.len() as f64).min(tuning::LEAST_DISCRETE_DEVIATION);
        for (index, axis) in self.axes.iter().enumerate() {
            let least = if axis.is_discrete { steps / axis.range.width() } else { 0.0 };
            self.distribution.keep_deviation_within(index, least, tuning::WIDEST_DEVIATION * axis.span());
        }
    }

    fn is_within(&self, deviation: f64) -> bool {
        let mut reals = (0..self.axes.len()).filter(|&index| !self.axes[index].is_discrete).peekable();
        reals.peek().is_some() && reals.all(|index| self.distribution.deviation(index) < deviation)
    }

    fn shrink_if_narrow(&mut self) {
        let least = tuning::NARROW_POPULATION * usual_population(self.axes.len());
        let population = self.distribution.population() as f64;
        if population > least && self.is_within(tuning::NARROW) {
            self.distribution.set_population((tuning::SHRINKING * population).max(least) as usize);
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
