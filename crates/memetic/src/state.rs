//! The private state of a run: whose turn it is, and the searches under way.
//!
//! A change to anything that is serialised with it needs a new revision in `stored`.

use ga_core::{Agreement, Batch, Context, Sample, Sensitivities, Step};
use serde::{Deserialize, Serialize};

use crate::allocation::BudgetAllocation;
use crate::annealing::{Annealing, Tournament};
use crate::consensus::Consensus;
use crate::descent::Descent;
use crate::discrete::SeenDesigns;
use crate::effort::Effort;
use crate::elite::Elite;
use crate::explorers::{Explorers, Find};
use crate::linked::LinkedSearch;
use crate::pass_fail::PassFail;
use crate::profile::{Form, Profile};
use crate::search::Search;
use crate::settings::Settings;
use crate::starts::{NARROW_MOVE_LIMIT, Starter, WIDE_MOVE_LIMIT};

/// Of the points that the caller gives, so many of the best get a descent.
const MOST_GIVEN: usize = 32;

/// One descent, one annealing, or one batch of another search. Each includes any descent that follows it.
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
    explorers: Explorers,
    elite: Elite,
    pass_fail: PassFail,
    /// The caller's points that have had no descent yet, the best last.
    given: Vec<Sample>,
    turn: Option<Turn>,
    /// Whether any search has had a turn.
    has_begun: bool,
    form: Form,
    /// Where there is one, it takes the place of all the other searches.
    linked: Option<Box<LinkedSearch>>,
}

impl State {
    pub fn propose(&mut self, settings: Settings, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if !self.has_begun
            && let Some(links) = context.space.links()
            && Profile::new(context.space, settings, Form::Rows).is_guided()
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
        while self.turn.is_none() {
            let profile = Profile::new(context.space, settings, self.form);
            if context.best.is_some() && !settings.whole_budget && self.has_searched_enough(profile, context) {
                return Step::Finish;
            }
            self.begin_turn(profile, context);
            // A descent from a given point may have nothing to do.
            if self.descent.as_ref().is_some_and(Descent::is_finished) {
                self.end_turn_if_over(settings, context);
            }
        }
        if let Some(descent) = &self.descent {
            return descent.propose(batch);
        }
        if let Some(annealing) = &self.annealing {
            return annealing.propose(batch);
        }
        if let Some(turn) = self.turn {
            self.explorers.propose(turn.search, context, batch);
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

    fn note_scale(&mut self, sample: &Sample) {
        self.consensus.note_scale(sample);
        self.allocation.note_scale(sample);
    }

    pub fn observe_given(&mut self, context: &Context<'_>, samples: &[Sample]) {
        self.pass_fail.observe(context.space, samples);
        self.given.extend(samples.iter().filter(|sample| sample.is_finite()).cloned());
        self.given.sort_by(|a, b| b.rank(a));
        self.given.drain(..self.given.len().saturating_sub(MOST_GIVEN));
    }

    /// Results that an outdated state had asked for find no search under way, and are passed over.
    pub fn observe(&mut self, settings: Settings, context: &mut Context<'_>, samples: &[Sample]) {
        self.effort.count_evaluations(context.space, samples.len());
        self.note_scale(&samples[0]);
        if let Some(linked) = &mut self.linked {
            return linked.observe(context, &mut self.consensus, &self.effort, &samples[0]);
        }
        if let (Some(turn), Some(best), false) = (self.turn, context.best, settings.uses_sensitivities(context.space)) {
            self.allocation.note_best(turn.search, best);
        }
        // Finite differences and line searches stay so near one point that rounded values may not change.
        if self.descent.as_ref().is_none_or(Descent::is_starting) {
            self.pass_fail.observe(context.space, samples);
        }
        if let Some(descent) = &mut self.descent {
            descent.observe(context, &mut self.seen, samples);
        } else if let Some(annealing) = &mut self.annealing {
            annealing.observe(samples);
        } else if let Some(turn) = self.turn {
            self.explorers.observe(turn.search, context, &self.pass_fail, samples);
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
        if sensitivities.products().is_some() {
            self.form = Form::Implicit;
        } else if !sensitivities.couplings().is_empty() {
            self.form = Form::RowsAndTies;
        }
        // Only the first search can be an annealing that has yet to learn of the form.
        if self.annealing.take_if(|_| self.form != Form::Rows).is_some() {
            self.descent = Some(self.starter(Profile::new(context.space, settings, self.form), context).restart());
            self.turn = self.turn.map(|turn| Turn { search: Search::Restart, ..turn });
            return;
        }
        if let Some(descent) = &mut self.descent {
            descent.observe_sensitivities(context, &mut self.seen, sensitivities);
            self.effort.count_ties(sensitivities.couplings());
        } else if let Some(annealing) = &mut self.annealing {
            annealing.observe_sensitivities(context, sensitivities);
        }
        self.end_turn_if_over(settings, context);
    }

    /// A best point before the first turn was given, or the earlier state was outdated. The run then goes on from there.
    fn begin_turn(&mut self, profile: Profile, context: &mut Context<'_>) {
        let mut search = self.allocation.next(profile, self.agreement(context.best));
        let best = context.best.filter(|best| best.is_finite() && profile.free_variables > 0);
        // Random starts take every other turn, or many earlier evaluations near one optimum would seem to confirm it.
        let is_start =
            matches!(search, Search::Restart | Search::Annealing) && self.consensus.starts().is_multiple_of(2);
        match (search, best) {
            (_, Some(_)) if is_start && !self.given.is_empty() => {
                search = Search::Restart;
                self.descend_from_given(profile, context);
            }
            // The point may be a poor one, and therefore gets the move limit of a random start.
            (_, Some(best)) if !self.has_begun && profile.local_search => {
                self.descent = Some(self.starter(profile, context).at(best.genes().to_vec(), WIDE_MOVE_LIMIT));
            }
            (Search::Evolution, _) => {
                let seed = best.filter(|_| !self.has_begun).map(|best| best.genes().to_vec());
                self.explorers.prepare_evolution(profile, context, seed);
            }
            (Search::Annealing, _) => {
                let attempt = self.tournament.next_attempt(context);
                self.annealing = Some(attempt.unwrap_or_else(|| self.starter(profile, context).annealing()));
            }
            (Search::Restart, _) | (_, None) => self.descent = Some(self.starter(profile, context).restart()),
            (Search::Hop, Some(best)) => {
                let recombined = self.elite.recombine(context.space, context.random);
                let starter = self.starter(profile, context);
                self.descent = Some(match recombined {
                    Some(genes) => starter.at_recombined(genes),
                    None => starter.hop(best.genes()),
                });
            }
            (_, Some(best)) => self.explorers.prepare(search, context, best),
        }
        self.turn = Some(Turn { search, began_at: context.evaluations });
        self.has_begun = true;
    }

    fn descend_from_given(&mut self, profile: Profile, context: &mut Context<'_>) {
        let Some(start) = self.given.pop() else { return };
        let mut descent = self.starter(profile, context).at_given(start.genes().to_vec());
        self.note_scale(&start);
        descent.observe(context, &mut self.seen, &[start]);
        self.descent = Some(descent);
    }

    fn end_turn_if_over(&mut self, settings: Settings, context: &mut Context<'_>) {
        let Some(Turn { search, began_at }) = self.turn else { return };
        let is_over = self.descent.as_ref().is_none_or(Descent::is_finished)
            && self.annealing.as_ref().is_none_or(Annealing::is_finished);
        if !is_over {
            return;
        }
        let profile = Profile::new(context.space, settings, self.form);
        // Where a descent follows, the turn goes on, so that its cost and gain count for the search before it.
        if let Some(Find { genes, objective }) = self.explorers.take_find(context) {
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
            if let Some(optimum) = descent.best().filter(|_| profile.has_choices && !profile.uses_sensitivities) {
                self.elite.offer(optimum);
            }
            if search == Search::Restart {
                self.allocation.enter_smoothness(descent.is_rough());
            }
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
            (Search::Hop | Search::Sweep, Some(leader), _) => {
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

    fn starter<'a>(&self, profile: Profile, context: &'a mut Context<'_>) -> Starter<'a> {
        let spent = context.evaluations as f64 / context.budget as f64;
        Starter {
            space: context.space,
            random: context.random,
            uses_sensitivities: profile.uses_sensitivities,
            earlier_starts: self.consensus.starts(),
            best: context.best.filter(|best| best.is_finite()).map(Sample::genes),
            refines: self.allocation.wants_last_digits(self.consensus.starts(), spent),
            pass_fail: if profile.uses_sensitivities { Vec::new() } else { self.pass_fail.subjects(context.space) },
        }
    }
}
