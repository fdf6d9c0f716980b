//! The searches that go a batch at a time, and are kept through the other searches' turns. Each ends with a point for a
//! descent to start from.

use ga_core::{Batch, Context, Sample};
use serde::{Deserialize, Serialize};

use super::profile::Profile;
use super::search::Search;
use crate::global::{Adaptation, Evolution, Restarts, Sweep, Trend};
use crate::problem::PassFail;

/// The point at which a search has ended.
pub(crate) struct Find {
    pub genes: Vec<f64>,
    /// Its objective, if it is known to be feasible.
    pub objective: Option<f64>,
}

impl Find {
    fn of(sample: &Sample) -> Self {
        Self { genes: sample.genes().to_vec(), objective: sample.is_feasible().then(|| sample.objective()) }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Explorers {
    evolution: Option<Evolution>,
    finished_evolutions: u32,
    adaptation: Option<Box<Adaptation>>,
    restarts: Restarts,
    sweep: Option<Sweep>,
    trend: Option<Trend>,
}

impl Explorers {
    /// Begins `search` from the `best` point, unless it is under way.
    pub fn prepare(&mut self, search: Search, context: &mut Context<'_>, best: &Sample) {
        match search {
            Search::Adaptation if self.adaptation.is_none() => {
                self.adaptation = Some(Box::new(Adaptation::new(context, best.genes(), self.restarts)));
            }
            Search::Sweep if self.sweep.is_none() => self.sweep = Some(Sweep::new(context, best.clone())),
            Search::Trend if self.trend.is_none() => self.trend = Some(Trend::new(context.space, best.genes())),
            _ => {}
        }
    }

    /// Begins an evolution unless one is under way. It needs no point but may have a `seed` in its first population.
    pub fn prepare_evolution(&mut self, profile: Profile, context: &Context<'_>, seed: Option<Vec<f64>>) {
        let evaluations_left = context.budget - context.evaluations;
        self.evolution.get_or_insert_with(|| {
            Evolution::new(profile.free_variables, self.finished_evolutions, evaluations_left, seed)
        });
    }

    pub fn propose(&mut self, search: Search, context: &mut Context<'_>, batch: &mut Batch) {
        match (search, self) {
            (Search::Adaptation, Self { adaptation: Some(adaptation), .. }) => adaptation.propose(context, batch),
            (Search::Sweep, Self { sweep: Some(sweep), .. }) => sweep.propose(batch),
            (Search::Trend, Self { trend: Some(trend), .. }) => trend.propose(context, batch),
            (Search::Evolution, Self { evolution: Some(evolution), .. }) => evolution.propose(context, batch),
            _ => {}
        }
    }

    pub fn observe(&mut self, search: Search, context: &mut Context<'_>, pass_fail: &PassFail, samples: &[Sample]) {
        match (search, self) {
            (Search::Adaptation, Self { adaptation: Some(run), .. }) => run.observe(context, pass_fail, samples),
            (Search::Sweep, Self { sweep: Some(sweep), .. }) => sweep.observe(context, samples),
            (Search::Trend, Self { trend: Some(trend), .. }) => trend.observe(context.space, samples),
            (Search::Evolution, Self { evolution: Some(evolution), .. }) => evolution.observe(context, samples),
            _ => {}
        }
    }

    /// Drops the search that has ended, if one has.
    pub fn take_find(&mut self, context: &Context<'_>) -> Option<Find> {
        if let Some(find) = self.sweep.as_ref().and_then(Sweep::result).map(Find::of) {
            self.sweep = None;
            return Some(find);
        }
        if let Some(run) = self.adaptation.take_if(|run| run.result.is_some()) {
            run.advance(&mut self.restarts, context.best);
            return run.result.as_ref().map(Find::of);
        }
        if let Some(trend) = self.trend.take_if(|trend| trend.is_fitted()) {
            let (genes, next) = trend.conclude(context.space);
            self.trend = next;
            return Some(Find { genes, objective: None });
        }
        let evolution = self.evolution.as_ref()?;
        let find = Find { genes: evolution.result()?.to_vec(), objective: evolution.feasible_objective() };
        self.evolution = None;
        self.finished_evolutions += 1;
        Some(find)
    }
}
