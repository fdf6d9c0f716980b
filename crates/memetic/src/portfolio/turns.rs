//! Whose turn it is, and the searches under way.

use ga_core::{Agreement, Algorithm, Batch, Context, Sample, Sensitivities, Space, Step};
use serde::{Deserialize, Serialize};

use super::allocation::BudgetAllocation;
use super::consensus::Consensus;
use super::effort::Effort;
use super::elite::Elite;
use super::explorers::{Explorers, Find};
use super::profile::Profile;
use super::search::Search;
use super::starts::Starter;
use super::tournament::Tournament;
use super::tuning::{self, Rule};
use crate::local::discrete::SeenDesigns;
use crate::local::{self, Annealing, Descent, Extension};
use crate::problem::PassFail;
use crate::settings::Settings;

/// One descent, one annealing, or one batch of another search. Each includes any descent that follows it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Turn {
    search: Search,
    /// The evaluations spent before it.
    began_at: u64,
}

/// Takes turns among the searches, and stops when they have done enough. `E` extends its descents.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Portfolio<E> {
    /// The work done, by which a run with sensitivities stops. An extension adds its own.
    pub effort: Effort,
    /// The rule for that. Unless it is set, it is chosen by whether any variable is discrete.
    pub rule: Option<Rule>,
    settings: Settings,
    allocation: BudgetAllocation,
    consensus: Consensus,
    seen: SeenDesigns,
    /// While a descent is under way, it gets every result.
    descent: Option<Descent<E>>,
    annealing: Option<Annealing>,
    may_anneal: bool,
    tournament: Tournament,
    explorers: Explorers,
    elite: Elite,
    pass_fail: PassFail,
    /// The caller's points that have had no descent yet, the best last.
    given: Vec<Sample>,
    turn: Option<Turn>,
    /// Whether any search has had a turn.
    has_begun: bool,
}

impl<E: Extension> Algorithm for Portfolio<E> {
    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        while self.turn.is_none() {
            if self.has_begun {
                self.effort.end_turn(context);
            }
            let profile = self.profile(context.space);
            if context.best.is_some() && !self.settings.whole_budget && self.has_searched_enough(profile, context) {
                return Step::Finish;
            }
            self.begin_turn(profile, context);
            // A descent from a given point may have nothing to do.
            if self.descent.as_ref().is_some_and(Descent::is_finished) {
                self.end_turn_if_over(context);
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

    /// Results that an outdated state had asked for find no search under way, and are passed over.
    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        self.effort.count_evaluations(context.space, samples.len());
        self.note_scale(&samples[0]);
        let is_black_box = !self.settings.uses_sensitivities(context.space);
        if is_black_box
            && let Some(turn) = self.turn
            && let Some(best) = context.best
        {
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
        self.end_turn_if_over(context);
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        self.effort.count_sensitivities(context.space, sensitivities.rows().map(|row| row.slopes.len()).sum());
        self.use_sensitivities(context, sensitivities);
    }

    fn observe_given(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        self.pass_fail.observe(context.space, samples);
        self.given.extend(samples.iter().filter(|sample| sample.is_finite()).cloned());
        self.given.sort_by(|a, b| b.rank(a));
        self.given.drain(..self.given.len().saturating_sub(tuning::MOST_GIVEN));
    }

    fn agreement(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        self.consensus.report(space, best)
    }
}

impl<E: Extension> Portfolio<E> {
    /// A portfolio that has not begun.
    pub fn new(settings: Settings) -> Self {
        Self {
            effort: Effort::default(),
            rule: None,
            settings,
            allocation: BudgetAllocation::default(),
            consensus: Consensus::default(),
            seen: SeenDesigns::default(),
            descent: None,
            annealing: None,
            may_anneal: true,
            tournament: Tournament::default(),
            explorers: Explorers::default(),
            elite: Elite::default(),
            pass_fail: PassFail::default(),
            given: Vec::new(),
            turn: None,
            has_begun: false,
        }
    }

    /// Passes sensitivities to the search that asked for them, and leaves it to the caller to count their work.
    pub fn use_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        if let Some(descent) = &mut self.descent {
            descent.observe_sensitivities(context, &mut self.seen, sensitivities);
        } else if let Some(annealing) = &mut self.annealing {
            annealing.observe_sensitivities(context, sensitivities);
        }
        self.end_turn_if_over(context);
    }

    /// Anneals no more, for a problem that rows alone do not describe. Returns whether an annealing was under way, in
    /// which case a restart has taken its place and the sensitivities that it asked for are no longer wanted.
    pub fn stop_annealing(&mut self, context: &mut Context<'_>) -> bool {
        self.may_anneal = false;
        if self.annealing.take().is_none() {
            return false;
        }
        self.descent = Some(self.starter(self.profile(context.space), context).restart());
        self.turn = self.turn.map(|turn| Turn { search: Search::Restart, ..turn });
        true
    }

    fn profile(&self, space: &Space) -> Profile {
        Profile::new(space, self.settings, self.may_anneal)
    }

    fn has_searched_enough(&self, profile: Profile, context: &Context<'_>) -> bool {
        if profile.free_variables == 0 {
            true
        } else if profile.is_guided() {
            let usual = if profile.has_choices { tuning::OVER_CHOICES } else { tuning::OVER_REALS };
            self.effort.is_enough(&self.rule.unwrap_or(usual), context, self.consensus.agreement(context.best))
        } else {
            self.allocation.is_exhausted(profile)
        }
    }

    fn note_scale(&mut self, sample: &Sample) {
        self.consensus.note_scale(sample);
        self.allocation.note_scale(sample);
    }

    /// If there is a best point before the first turn, the caller gave it or an earlier run found it. The first turn
    /// then goes on from there.
    fn begin_turn(&mut self, profile: Profile, context: &mut Context<'_>) {
        let mut search = self.allocation.next(profile, self.consensus.agreement(context.best));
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
                self.descent =
                    Some(self.starter(profile, context).at(best.genes().to_vec(), local::tuning::WIDE_MOVE_LIMIT));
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

    fn end_turn_if_over(&mut self, context: &mut Context<'_>) {
        let Some(Turn { search, began_at }) = self.turn else { return };
        let is_over = self.descent.as_ref().is_none_or(Descent::is_finished)
            && self.annealing.as_ref().is_none_or(Annealing::is_finished);
        if !is_over {
            return;
        }
        let profile = self.profile(context.space);
        // Where a descent follows, the turn goes on, so that its cost and gain count for the search before it.
        if let Some(Find { genes, objective }) = self.explorers.take_find(context) {
            if profile.local_search {
                self.descent = Some(self.starter(profile, context).at(genes, local::tuning::NARROW_MOVE_LIMIT));
                return;
            }
            self.allocation.enter_result(search, None, context.best);
            self.consensus.add_start(objective);
        }
        if let Some(annealing) = self.annealing.take() {
            self.descent =
                annealing.best.as_ref().and_then(|best| self.starter(profile, context).over_reals(best.genes()));
            if self.descent.is_some() {
                return;
            }
            self.enter_result(search, annealing.best.as_ref(), context.best);
        }
        if let Some(descent) = self.descent.take() {
            if let Some(optimum) = descent.best.as_ref().filter(|_| profile.has_choices && !profile.uses_sensitivities)
            {
                self.elite.offer(optimum);
            }
            if search == Search::Restart {
                self.allocation.enter_smoothness(descent.is_rough());
            }
            self.enter_result(search, descent.best.as_ref(), context.best);
        }
        self.allocation.charge(search, context.evaluations - began_at, profile);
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
