use ga_core::structured::Links;
use ga_core::{Agreement, Algorithm, Batch, Context, Sample, Sensitivities, Space, Step};
use memetic::portfolio::{Consensus, Effort};
use memetic::problem::{Score, is_discrete};
use serde::{Deserialize, Serialize};

use super::attempt::{Attempt, Opening};
use super::changes::Changer;
use super::lineages::Lineages;
use super::local_search::Point;
use super::problem::LinkedProblem;
use super::tuning;
use crate::stopping;

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Task {
    Attempt(Box<Attempt>),
    /// A point to evaluate, so that there is always one to show.
    Begin(Vec<f64>),
    /// An attempt's result to evaluate, since the relaxation may have flattered it.
    Confirm(Point),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct LinkedSearch {
    links: Links,
    task: Option<Task>,
    lineages: Lineages,
    fresh_starts: usize,
    consensus: Consensus,
    effort: Effort,
    /// Whether to go on when further starts have stopped paying.
    whole_budget: bool,
}

impl LinkedSearch {
    pub fn new(links: Links, whole_budget: bool) -> Self {
        Self { links, whole_budget, ..Self::default() }
    }

    /// The number of discrete sizes, switches and sizes under a cap.
    fn choices(&self, context: &Context<'_>) -> usize {
        let discrete = context.space.variables().iter().filter(|variable| is_discrete(variable)).count();
        discrete + self.links.caps.iter().map(|cap| cap.variables.len()).sum::<usize>()
    }

    fn has_searched_enough(&mut self, context: &Context<'_>) -> bool {
        self.effort.end_turn(context);
        let rule = if self.choices(context) > 0 {
            stopping::tuning::OVER_LINKED_CHOICES
        } else {
            stopping::tuning::OVER_POSITIONS
        };
        self.effort.is_enough(&rule, context, self.consensus.agreement(context.best))
    }

    fn next_task(&mut self, context: &mut Context<'_>) -> Task {
        let problem = LinkedProblem { space: context.space, links: &self.links };
        let mut changer = Changer { problem, random: context.random };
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
            let opening = if keeps_all { Opening::Optimize { held: Vec::new() } } else { Opening::Relax };
            (opening, genes.map(|(variable, &gene)| variable.decode(gene)).collect())
        };
        Task::Attempt(Box::new(Attempt::new(opening, values, f64::INFINITY)))
    }

    fn conclude(&mut self, context: &Context<'_>, result: Option<Point>) {
        let patience = (tuning::PATIENCE_PER_CHOICE * self.choices(context)).min(tuning::MOST_PATIENCE);
        let spent = self.effort.share_spent(&stopping::tuning::OVER_LINKED_CHOICES, context);
        self.lineages.enter(result, &mut self.consensus, spent, patience);
    }
}

impl Algorithm for LinkedSearch {
    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        let may_end = self.task.is_none() && context.best.is_some() && !self.whole_budget;
        if may_end && self.has_searched_enough(context) {
            return Step::Finish;
        }
        let task = self.task.take().unwrap_or_else(|| self.next_task(context));
        let problem = LinkedProblem { space: context.space, links: &self.links };
        match self.task.insert(task) {
            Task::Attempt(attempt) => {
                batch.push(&attempt.wanted(problem).unwrap_or_default());
                Step::Relax
            }
            Task::Begin(values) | Task::Confirm(Point { values, .. }) => {
                let genes = batch.push(values).iter_mut().zip(context.space.variables());
                genes.for_each(|(gene, variable)| *gene = variable.encode(*gene));
                Step::Evaluate
            }
        }
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        let sample = &samples[0];
        self.effort.count_evaluations(context.space, samples.len());
        self.consensus.note_scale(sample);
        if let Some(Task::Confirm(point)) = self.task.take() {
            let confirmed = sample.is_finite().then(|| Point { score: Score::of(sample), ..point });
            self.conclude(context, confirmed);
        }
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        let Some(Task::Attempt(mut attempt)) = self.task.take() else { return };
        let problem = LinkedProblem { space: context.space, links: &self.links };
        let (used, variables) = attempt.observe(problem, context.random, sensitivities);
        stopping::count_relaxation(&mut self.effort, context.space, sensitivities, variables);
        if used.couplings().iter().any(|coupling| coupling.looks() > 0) {
            stopping::count_couplings(&mut self.effort, used.couplings());
        }
        if attempt.wanted(problem).is_some() {
            self.task = Some(Task::Attempt(attempt));
            return;
        }
        match attempt.result().filter(|point| point.score < self.lineages.to_beat()) {
            Some(point) => self.task = Some(Task::Confirm(point)),
            None => self.conclude(context, None),
        }
    }

    fn agreement(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        self.consensus.report(space, best)
    }
}
