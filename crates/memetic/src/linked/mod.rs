//! The search of a problem whose variables are linked: sizes, positions, switches and caps on distinct values.
//!
//! Each start is an `attempt`, followed by more after random `changes` to its best design, until those stop paying. An
//! attempt `fit`s a `subproblem` at each of its stages. All that is done on the problem's relaxation, so a design counts
//! only once it has been evaluated.

mod attempt;
mod branching;
mod changes;
mod classes;
mod fit;
mod lineages;
mod pruning;
mod subproblem;
mod terrain;

use ga_core::structured::Links;
use ga_core::{Batch, Context, Sample, Sensitivities, Step};
use serde::{Deserialize, Serialize};

use crate::consensus::Consensus;
use crate::effort::Effort;
use crate::evaluation::Score;
use crate::variables::is_discrete;
use attempt::{Attempt, Opening};
use changes::Changer;
use fit::Point;
use lineages::Lineages;
use terrain::Terrain;

/// A start is exhausted after so many changes in a row without a gain, for each choice that the problem has.
const PATIENCE_PER_CHOICE: usize = 3;
const MOST_PATIENCE: usize = 200;

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Task {
    Attempt(Box<Attempt>),
    /// A point to evaluate, so that there is always one to show.
    Begin(Vec<f64>),
    Confirm(Point),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LinkedSearch {
    links: Links,
    task: Option<Task>,
    lineages: Lineages,
    fresh_starts: usize,
}

impl LinkedSearch {
    pub fn new(links: Links) -> Self {
        Self { links, task: None, lineages: Lineages::default(), fresh_starts: 0 }
    }

    /// Whether it has nothing under way, and so may end.
    pub fn is_between_attempts(&self) -> bool {
        self.task.is_none()
    }

    /// The discrete sizes, the switches and the sizes under a cap.
    pub fn choices(&self, context: &Context<'_>) -> usize {
        let discrete = context.space.variables().iter().filter(|variable| is_discrete(variable)).count();
        discrete + self.links.caps.iter().map(|cap| cap.variables.len()).sum::<usize>()
    }

    pub fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        let task = self.task.take().unwrap_or_else(|| self.next_task(context));
        let terrain = Terrain { space: context.space, links: &self.links };
        match self.task.insert(task) {
            Task::Attempt(attempt) => {
                batch.push(&attempt.wanted(terrain).unwrap_or_default());
                Step::Relax
            }
            Task::Begin(values) | Task::Confirm(Point { values, .. }) => {
                let genes = batch.push(values).iter_mut().zip(context.space.variables());
                genes.for_each(|(gene, variable)| *gene = variable.encode(*gene));
                Step::Evaluate
            }
        }
    }

    fn next_task(&mut self, context: &mut Context<'_>) -> Task {
        let terrain = Terrain { space: context.space, links: &self.links };
        let mut changer = Changer { terrain, random: context.random };
        if let Some(design) = self.lineages.design() {
            let (opening, values) = changer.change(design);
            let cutoff = self.lineages.to_beat().objective;
            return Task::Attempt(Box::new(Attempt::new(opening, values, cutoff)));
        }
        let Some(best) = context.best else { return Task::Begin(changer.start(true)) };
        self.fresh_starts += 1;
        let (opening, values) = if self.fresh_starts > 1 {
            changer.later_start()
        } else {
            // The first goes on from the best point, which is that of another run if this one has taken over.
            let genes = context.space.variables().iter().zip(best.genes());
            // It also keeps every part if it can, so that the freedom to remove some never makes a result worse.
            let keeps_all = self.links.caps.is_empty() && self.links.overlapping_groups.is_empty();
            let opening = if keeps_all { Opening::Fit { held: Vec::new() } } else { Opening::Relax };
            (opening, genes.map(|(variable, &gene)| variable.decode(gene)).collect())
        };
        Task::Attempt(Box::new(Attempt::new(opening, values, f64::INFINITY)))
    }

    pub fn observe(&mut self, context: &Context<'_>, consensus: &mut Consensus, effort: &Effort, sample: &Sample) {
        if let Some(Task::Confirm(point)) = self.task.take() {
            let confirmed = sample.is_finite().then(|| Point { score: Score::of(sample), ..point });
            self.conclude(context, consensus, effort, confirmed);
        }
    }

    pub fn observe_sensitivities(
        &mut self,
        context: &mut Context<'_>,
        consensus: &mut Consensus,
        effort: &mut Effort,
        sensitivities: &Sensitivities,
    ) {
        let Some(Task::Attempt(mut attempt)) = self.task.take() else { return };
        let terrain = Terrain { space: context.space, links: &self.links };
        let (used, variables) = attempt.observe(terrain, context.random, sensitivities);
        effort.count_relaxation(context.space, sensitivities, variables);
        if used.couplings().iter().any(|tie| tie.looks() > 0) {
            effort.count_ties(used.couplings());
        }
        if attempt.wanted(terrain).is_some() {
            self.task = Some(Task::Attempt(attempt));
            return;
        }
        match attempt.result().filter(|point| point.score < self.lineages.to_beat()) {
            Some(point) => self.task = Some(Task::Confirm(point)),
            None => self.conclude(context, consensus, effort, None),
        }
    }

    fn conclude(&mut self, context: &Context<'_>, consensus: &mut Consensus, effort: &Effort, result: Option<Point>) {
        let patience = (PATIENCE_PER_CHOICE * self.choices(context)).min(MOST_PATIENCE);
        self.lineages.enter(result, consensus, effort.share_spent_with_links(context), patience);
    }
}
