//! The private state of a run: whose turn it is, and the searches under way.
//!
//! A change to anything that is serialised with it needs a new revision in `stored`.

use ga_core::{Batch, Context, Sample, Sensitivities, Step};
use serde::{Deserialize, Serialize};

use crate::allocation::{BudgetAllocation, Search};
use crate::descent::Descent;
use crate::discrete::SeenDesigns;
use crate::evolution::Evolution;
use crate::profile::Profile;
use crate::settings::Settings;
use crate::starts::{NARROW_MOVE_LIMIT, Starter, WIDE_MOVE_LIMIT};

/// One whole descent, or one generation of the evolution. Its last generation includes the descent that follows.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Turn {
    search: Search,
    /// The evaluations spent before it.
    began_at: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct State {
    allocation: BudgetAllocation,
    seen: SeenDesigns,
    /// While there is one, it gets every result.
    descent: Option<Descent>,
    /// It is kept through the other searches' turns.
    evolution: Option<Evolution>,
    finished_evolutions: u32,
    turn: Option<Turn>,
    /// Whether any search has had a turn.
    has_begun: bool,
}

impl State {
    pub fn propose(&mut self, settings: Settings, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.turn.is_none() {
            let profile = Profile::new(context.space, settings);
            let nothing_to_gain = profile.free_variables == 0 || self.allocation.is_exhausted(profile);
            if nothing_to_gain && context.best.is_some() && !settings.whole_budget {
                return Step::Finish;
            }
            self.begin_turn(profile, context);
        }
        if let Some(descent) = &self.descent {
            return descent.propose(batch);
        }
        if let Some(evolution) = &mut self.evolution {
            evolution.propose(context, batch);
        }
        Step::Evaluate
    }

    /// Results that an outdated state had asked for find no search under way, and are passed over.
    pub fn observe(&mut self, settings: Settings, context: &mut Context<'_>, samples: &[Sample]) {
        if let Some(descent) = &mut self.descent {
            descent.observe(context, &mut self.seen, samples);
        } else if let Some(evolution) = &mut self.evolution {
            evolution.observe(context, samples);
        }
        if self.descent.as_ref().is_none_or(Descent::is_finished) {
            self.end_turn(settings, context);
        }
    }

    pub fn observe_sensitivities(
        &mut self,
        settings: Settings,
        context: &mut Context<'_>,
        sensitivities: &Sensitivities,
    ) {
        let Some(descent) = &mut self.descent else { return };
        descent.observe_sensitivities(context, &mut self.seen, sensitivities);
        if descent.is_finished() {
            self.end_turn(settings, context);
        }
    }

    fn begin_turn(&mut self, profile: Profile, context: &mut Context<'_>) {
        let search = self.allocation.next(profile);
        let best = context.best.filter(|best| best.is_finite() && profile.free_variables > 0);
        match (search, best) {
            (_, Some(best)) if !self.has_begun => self.take_over(profile, context, best),
            (Search::Hop, Some(best)) => self.descent = Some(self.starter(profile, context).hop(best.genes())),
            (Search::Hop | Search::Restart, _) => self.descent = Some(self.starter(profile, context).restart()),
            (Search::Evolution, _) if self.evolution.is_some() => {}
            (Search::Evolution, _) => self.evolution = Some(self.new_evolution(profile, context)),
        }
        self.turn = Some(Turn { search, began_at: context.evaluations });
        self.has_begun = true;
    }

    /// A best point before the first turn means that the run's earlier state was outdated, so it goes on from there.
    /// The point may be a poor one, and therefore gets the move limit of a random start.
    fn take_over(&mut self, profile: Profile, context: &mut Context<'_>, best: &Sample) {
        let genes = best.genes().to_vec();
        if profile.local_search {
            self.descent = Some(self.starter(profile, context).at(genes, WIDE_MOVE_LIMIT));
        } else {
            self.evolution = Some(self.new_evolution(profile, context).seeded_with(genes));
        }
    }

    fn end_turn(&mut self, settings: Settings, context: &mut Context<'_>) {
        let Some(Turn { search, began_at }) = self.turn else { return };
        let profile = Profile::new(context.space, settings);
        if let Some(genes) = self.take_evolution_result() {
            if profile.local_search {
                // The turn goes on, so that the descent's cost and gain count for the evolution.
                self.descent = Some(self.starter(profile, context).at(genes, NARROW_MOVE_LIMIT));
                return;
            }
            self.allocation.enter_result(search, None, context.best);
        }
        if let Some(descent) = self.descent.take() {
            self.allocation.enter_result(search, descent.best(), context.best);
        }
        self.allocation.charge(search, context.evaluations - began_at, profile);
        self.turn = None;
    }

    /// Drops an evolution that has ended, and returns its best genes.
    fn take_evolution_result(&mut self) -> Option<Vec<f64>> {
        let genes = self.evolution.as_ref()?.result()?.to_vec();
        self.evolution = None;
        self.finished_evolutions += 1;
        Some(genes)
    }

    fn new_evolution(&self, profile: Profile, context: &Context<'_>) -> Evolution {
        Evolution::new(profile.free_variables, self.finished_evolutions, context.budget - context.evaluations)
    }

    fn starter<'a>(&self, profile: Profile, context: &'a mut Context<'_>) -> Starter<'a> {
        Starter {
            space: context.space,
            random: context.random,
            uses_sensitivities: profile.uses_sensitivities,
            is_first: self.allocation.restarts() == 0,
        }
    }
}
