//! The private state of a run: whose turn it is, and the searches under way.
//!
//! A change to anything that is serialised with it needs a new revision in `stored`.

use ga_core::{Agreement, Batch, Context, Sample, Sensitivities, Step};
use serde::{Deserialize, Serialize};

use crate::allocation::{BudgetAllocation, Search};
use crate::annealing::{Annealing, Tournament};
use crate::consensus::Consensus;
use crate::descent::Descent;
use crate::discrete::SeenDesigns;
use crate::effort::Effort;
use crate::evolution::Evolution;
use crate::linked::LinkedSearch;
use crate::profile::Profile;
use crate::settings::Settings;
use crate::starts::{NARROW_MOVE_LIMIT, Starter, WIDE_MOVE_LIMIT};

/// One descent, one annealing, or one generation of the evolution. The last two include any descent that follows.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Turn {
    search: Search,
    /// The evaluations spent before it.
    began_at: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct State {
    allocation: BudgetAllocation,
    consensus: Consensus,
    effort: Effort,
    seen: SeenDesigns,
    /// While there is one, it gets every result.
    descent: Option<Descent>,
    annealing: Option<Annealing>,
    tournament: Tournament,
    /// It is kept through the other searches' turns.
    evolution: Option<Evolution>,
    finished_evolutions: u32,
    turn: Option<Turn>,
    /// Whether any search has had a turn.
    has_begun: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    has_ties: bool,
    /// Where there is one, it takes the place of all the other searches.
    linked: Option<Box<LinkedSearch>>,
}

impl State {
    pub fn propose(&mut self, settings: Settings, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if !self.has_begun
            && let Some(links) = context.space.links()
            && Profile::new(context.space, settings, false).is_guided()
        {
            self.linked = Some(Box::new(LinkedSearch::new(links.clone())));
            self.has_begun = true;
        }
        if let Some(linked) = &mut self.linked {
            if linked.is_between_attempts() && context.best.is_some() && !settings.whole_budget {
                self.effort.end_turn(context);
                if self.effort.is_enough_with_links(
                    linked.choices(context) > 0,
                    context,
                    self.consensus.agreement(context.best),
                ) {
                    return Step::Finish;
                }
            }
            return linked.propose(context, batch);
        }
        if self.turn.is_none() {
            let profile = Profile::new(context.space, settings, self.has_ties);
            if context.best.is_some() && !settings.whole_budget && self.has_searched_enough(profile, context) {
                return Step::Finish;
            }
            self.begin_turn(profile, context);
        }
        if let Some(descent) = &self.descent {
            return descent.propose(batch);
        }
        if let Some(annealing) = &self.annealing {
            return annealing.propose(batch);
        }
        if let Some(evolution) = &mut self.evolution {
            evolution.propose(context, batch);
        }
        Step::Evaluate
    }

    fn has_searched_enough(&self, profile: Profile, context: &Context<'_>) -> bool {
        if profile.free_variables == 0 {
            true
        } else if profile.is_guided() {
            self.effort.is_enough(profile, context, self.agreement(context.best))
        } else {
            self.allocation.is_exhausted(profile)
        }
    }

    pub fn agreement(&self, best: Option<&Sample>) -> Agreement {
        self.consensus.agreement(best)
    }

    /// Results that an outdated state had asked for find no search under way, and are passed over.
    pub fn observe(&mut self, settings: Settings, context: &mut Context<'_>, samples: &[Sample]) {
        self.effort.count_evaluations(context.space, samples.len());
        self.consensus.note_scale(&samples[0]);
        if let Some(linked) = &mut self.linked {
            return linked.observe(context, &mut self.consensus, &self.effort, &samples[0]);
        }
        if let Some(descent) = &mut self.descent {
            descent.observe(context, &mut self.seen, samples);
        } else if let Some(annealing) = &mut self.annealing {
            annealing.observe(samples);
        } else if let Some(evolution) = &mut self.evolution {
            evolution.observe(context, samples);
        }
        self.end_turn_if_over(settings, context);
    }

    pub fn observe_sensitivities(
        &mut self,
        settings: Settings,
        context: &mut Context<'_>,
        sensitivities: &Sensitivities,
    ) {
        if let Some(linked) = &mut self.linked {
            return linked.observe_sensitivities(context, &mut self.consensus, &mut self.effort, sensitivities);
        }
        self.effort.count_sensitivities(context.space, sensitivities);
        self.has_ties |= !sensitivities.ties().is_empty();
        // Only the first search can be an annealing that has yet to learn of them.
        if self.annealing.take_if(|_| self.has_ties).is_some() {
            self.descent = Some(self.starter(Profile::new(context.space, settings, true), context).restart());
            self.turn = self.turn.map(|turn| Turn { search: Search::Restart, ..turn });
            return;
        }
        if let Some(descent) = &mut self.descent {
            descent.observe_sensitivities(context, &mut self.seen, sensitivities);
            self.effort.count_ties(sensitivities.ties());
        } else if let Some(annealing) = &mut self.annealing {
            annealing.observe_sensitivities(context, sensitivities);
        }
        self.end_turn_if_over(settings, context);
    }

    fn begin_turn(&mut self, profile: Profile, context: &mut Context<'_>) {
        let search = self.allocation.next(profile, self.agreement(context.best));
        let best = context.best.filter(|best| best.is_finite() && profile.free_variables > 0);
        match (search, best) {
            (_, Some(best)) if !self.has_begun => self.take_over(profile, context, best),
            (Search::Hop, Some(best)) => self.descent = Some(self.starter(profile, context).hop(best.genes())),
            (Search::Hop | Search::Restart, _) => self.descent = Some(self.starter(profile, context).restart()),
            (Search::Annealing, _) => {
                let attempt = self.tournament.next_attempt(context);
                self.annealing = Some(attempt.unwrap_or_else(|| self.starter(profile, context).annealing()));
            }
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

    fn end_turn_if_over(&mut self, settings: Settings, context: &mut Context<'_>) {
        let Some(Turn { search, began_at }) = self.turn else { return };
        let is_over = self.descent.as_ref().is_none_or(Descent::is_finished)
            && self.annealing.as_ref().is_none_or(Annealing::is_finished);
        if !is_over {
            return;
        }
        let profile = Profile::new(context.space, settings, self.has_ties);
        // Where a descent follows, the turn goes on, so that its cost and gain count for the search before it.
        if let Some((genes, objective)) = self.take_evolution_result() {
            if profile.local_search {
                self.descent = Some(self.starter(profile, context).at(genes, NARROW_MOVE_LIMIT));
                return;
            }
            self.allocation.enter_result(search, None, context.best);
            self.consensus.add_start(objective);
        }
        if let Some(annealing) = self.annealing.take() {
            self.descent = annealing.best().and_then(|best| self.starter(profile, context).over_reals(best.genes()));
            if self.descent.is_some() {
                return;
            }
            self.enter_result(search, annealing.best(), context.best);
        }
        if let Some(descent) = self.descent.take() {
            self.enter_result(search, descent.best(), context.best);
        }
        self.allocation.charge(search, context.evaluations - began_at, profile);
        self.effort.end_turn(context);
        self.turn = None;
    }

    /// A result that was derived from an earlier start counts for that one. Any other is a start of its own.
    fn enter_result(&mut self, search: Search, result: Option<&Sample>, best: Option<&Sample>) {
        self.allocation.enter_result(search, result, best);
        let result = result.filter(|result| result.is_finite());
        let objective = result.filter(|result| result.is_feasible()).map(Sample::objective);
        match (search, self.consensus.leader(), self.tournament.start_in_play()) {
            (Search::Hop, Some(leader), _) => {
                self.consensus.credit(leader, objective);
                if let Some(result) = result {
                    self.tournament.improve(leader, result);
                }
            }
            (Search::Annealing, _, Some(start)) => {
                self.consensus.credit(start, objective);
                self.tournament.conclude_attempt(result);
            }
            _ => {
                let start = self.consensus.add_start(objective);
                if let (Search::Annealing, Some(result)) = (search, result) {
                    self.tournament.enter(start, result);
                }
            }
        }
    }

    /// Drops an evolution that has ended, and returns its best genes and, if they are feasible, their objective.
    fn take_evolution_result(&mut self) -> Option<(Vec<f64>, Option<f64>)> {
        let evolution = self.evolution.as_ref()?;
        let result = (evolution.result()?.to_vec(), evolution.feasible_objective());
        self.evolution = None;
        self.finished_evolutions += 1;
        Some(result)
    }

    fn new_evolution(&self, profile: Profile, context: &Context<'_>) -> Evolution {
        Evolution::new(profile.free_variables, self.finished_evolutions, context.budget - context.evaluations)
    }

    fn starter<'a>(&self, profile: Profile, context: &'a mut Context<'_>) -> Starter<'a> {
        Starter {
            space: context.space,
            random: context.random,
            uses_sensitivities: profile.uses_sensitivities,
            earlier_starts: self.consensus.starts(),
        }
    }
}
