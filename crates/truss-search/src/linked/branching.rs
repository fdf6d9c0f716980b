//! Branch and bound, depth first, on relaxations that SQP solves locally. That is no proof, but it rounds each size in
//! view of all the real variables, which a step of the sizes alone cannot do.

use ga_core::{Context, Sample, Sensitivities};
use memetic::local::{Coordinates, NextStep, Scaling, Sqp};
use memetic::numerics::Interval;
use memetic::problem::keep_best;
use serde::{Deserialize, Serialize};

use super::tuning;

/// A size within this share of an allowed value has that value.
const ON_VALUE: f64 = 1e-7;

/// When a branch and bound gives up a node, or the whole search.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cutoffs {
    /// Only a result below this objective is wanted.
    pub objective: f64,
    /// The nodes that may still be searched after the present one.
    pub nodes: usize,
    /// Whether the result must be feasible and have its last digits.
    pub is_exact: bool,
    /// Whether the search starts near its result.
    pub is_warm: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Node {
    bounds: Vec<Interval>,
    start: Vec<f64>,
    /// Its parent's search, which knows the curvature, and that one's objective.
    parent: Option<(Sqp, f64)>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Branching {
    /// The allowed values of each variable, or none if it is real.
    lists: Vec<Vec<f64>>,
    cutoffs: Cutoffs,
    waiting: Vec<Node>,
    node: Node,
    /// `None` until the node's start has been analysed.
    search: Option<Sqp>,
    iterations_left: usize,
    /// Whether every size of the node is fixed, and it is worth its last digits.
    is_polishing: bool,
    pub best: Option<Sample>,
}

impl Branching {
    /// It first wants `start` analysed.
    pub fn new(bounds: Vec<Interval>, lists: Vec<Vec<f64>>, start: Vec<f64>, cutoffs: Cutoffs) -> Self {
        let iterations_left = tuning::MOST_ITERATIONS + tuning::ROOT_ITERATIONS_PER_VARIABLE * start.len();
        let node = Node { bounds, start, parent: None };
        Self { lists, cutoffs, node, iterations_left, ..Self::default() }
    }

    fn is_leaf(&self) -> bool {
        self.lists.iter().zip(&self.node.bounds).all(|(list, bounds)| list.is_empty() || bounds.lower == bounds.upper)
    }

    /// Returns the next genes to analyse, unless it has finished.
    pub fn observe(
        &mut self,
        context: &Context<'_>,
        sample: Sample,
        sensitivities: &Sensitivities,
    ) -> Option<Vec<f64>> {
        if self.is_leaf() && self.cutoffs.is_exact {
            keep_best(&mut self.best, std::slice::from_ref(&sample));
        }
        let (search, mut next) = match (&mut self.search, &self.node.parent) {
            (Some(search), _) => {
                let next = search.observe(context, &[sample]);
                (search, next)
            }
            _ if !sample.is_finite() => return self.next_node(),
            (none, Some((parent, _))) => {
                (none.insert(parent.within(&self.node.bounds, sample)), NextStep::Differentiate)
            }
            (none, None) => {
                let coordinates = Coordinates::new(context.space, Scaling::LogPositive);
                (none.insert(Sqp::new(coordinates, sample, None).without_walls()), NextStep::Differentiate)
            }
        };
        let has_moved = matches!(next, NextStep::Differentiate);
        if has_moved {
            next = search.observe_sensitivities(context, sensitivities);
            self.iterations_left = self.iterations_left.saturating_sub(1);
        }
        let trial = if let NextStep::Evaluate(points) = next { points.into_iter().next() } else { None };
        if self.is_polishing || trial.is_some() && !has_moved {
            return trial.or_else(|| self.next_node());
        }
        self.judge(trial)
    }

    /// After an iteration, goes on with its `trial`, or gives the node up, or splits it.
    fn judge(&mut self, trial: Option<Vec<f64>>) -> Option<Vec<f64>> {
        let search = self.search.as_ref()?;
        let centre = search.centre.clone();
        let (forecast, gain) =
            search.forecast().filter(|_| trial.is_some()).unwrap_or((centre.objective(), f64::INFINITY));
        let doubt = if self.node.parent.is_some() || self.cutoffs.is_warm { tuning::DOUBT } else { tuning::COLD_DOUBT };
        if forecast - doubt * gain > self.cutoffs.objective {
            return self.next_node();
        }
        if gain > tuning::SOLVED * forecast.abs() && trial.is_some() && self.iterations_left > 0 {
            return trial;
        }
        if forecast >= self.cutoffs.objective
            || centre.total_violation() > tuning::NEARLY_FEASIBLE && self.node.parent.is_some()
        {
            return self.next_node();
        }
        if !self.is_leaf() {
            self.split(&centre, forecast);
        } else if self.cutoffs.is_exact {
            self.is_polishing = true;
            return trial.or_else(|| self.next_node());
        } else {
            self.best = Some(centre);
        }
        self.next_node()
    }

    /// Splits the node at the size whose allowed neighbours are furthest apart in the objective.
    /// If every size is on an allowed value, all are fixed there.
    fn split(&mut self, centre: &Sample, objective: f64) {
        let Some(search) = self.search.take() else { return };
        let genes = centre.genes();
        let around = |variable: usize| {
            let (list, value) = (&self.lists[variable], genes[variable]);
            let upper = list[list.partition_point(|&other| other < value * (1.0 - ON_VALUE)).min(list.len() - 1)];
            let lower = list[list.partition_point(|&other| other <= value * (1.0 + ON_VALUE)).saturating_sub(1)];
            Interval { lower: lower.min(upper), upper }
        };
        let sizes = || (0..genes.len()).filter(|&variable| !self.lists[variable].is_empty());
        let stake = |variable: usize| {
            let Interval { lower, upper } = around(variable);
            (upper - lower) * search.objective_slope(variable).abs()
        };
        let between = sizes().filter(|&variable| around(variable).lower < around(variable).upper);
        let mut children = vec![self.node.bounds.clone()];
        match between.max_by(|&a, &b| stake(a).total_cmp(&stake(b))) {
            None => sizes().for_each(|variable| children[0][variable] = around(variable)),
            Some(variable) => {
                let Interval { lower, upper } = around(variable);
                children.push(self.node.bounds.clone());
                children[0][variable].upper = lower;
                children[1][variable].lower = upper;
                if genes[variable] - lower < upper - genes[variable] {
                    children.reverse();
                }
            }
        }
        for bounds in children {
            let start = genes.iter().zip(&bounds).map(|(gene, own)| gene.max(own.lower).min(own.upper)).collect();
            self.waiting.push(Node { bounds, start, parent: Some((search.clone(), objective)) });
        }
    }

    fn next_node(&mut self) -> Option<Vec<f64>> {
        if let Some(best) = self.best.as_ref().filter(|best| best.is_feasible()) {
            self.cutoffs.objective =
                self.cutoffs.objective.min(best.objective() - tuning::SOLVED * best.objective().abs());
        }
        self.cutoffs.nodes = self.cutoffs.nodes.checked_sub(1)?;
        self.waiting
            .retain(|node| node.parent.as_ref().is_some_and(|(_, objective)| *objective < self.cutoffs.objective));
        self.node = self.waiting.pop()?;
        (self.search, self.iterations_left, self.is_polishing) = (None, tuning::MOST_ITERATIONS, false);
        Some(self.node.start.clone())
    }
}
