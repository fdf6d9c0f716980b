//! Shares the budget among the searches by what each has recently gained, and says when none is paying.
//!
//! The sharing is stride scheduling: a search is charged its evaluations over its share, and the search that has
//! been charged least has the next turn.

use ga_core::{Agreement, Sample};
use serde::{Deserialize, Serialize};

use super::profile::Profile;
use super::search::{Landscape, Search};
use super::tuning;
use crate::problem::Score;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Account {
    /// The evaluations spent, each over the search's share at the time.
    charged: f64,
    /// A fading count of the search's gains.
    credit: f64,
    /// The search's results since the last gain by any search.
    failures: u32,
    /// Its results since its own last gain.
    fruitless: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct BudgetAllocation {
    /// In the order of [`Search::ALL`].
    accounts: [Account; Search::ALL.len()],
    /// The best point's score at the last gain.
    record: Option<Score>,
    /// The magnitude of the first record's objective or, if that is more, of the first point's.
    objective_scale: f64,
    /// How often a restart or an evolution has found the record again.
    confirmations: u32,
    /// The objectives at which the latest restarts ended.
    recent_optima: Vec<f64>,
    /// The search that has found the best point, and its score. Searches that go a batch at a time gain between results.
    author: Option<(Search, Score)>,
    /// A fading mean of how often restarts have met kinks, walls or noise.
    roughness: f64,
}

impl BudgetAllocation {
    /// The search that has the next turn.
    pub fn next(&self, profile: Profile, agreement: Agreement) -> Search {
        let open = Search::ALL.into_iter().filter(|&search| search.is_open(profile, agreement));
        let landscape = self.landscape(profile);
        let due = |search: Search| {
            self.accounts[search as usize].charged + search.paid_in_advance() / search.share(profile, landscape, 0)
        };
        let least_charged = open.min_by(|&a, &b| due(a).total_cmp(&due(b)));
        // None is open only without local search.
        least_charged.unwrap_or(Search::Evolution)
    }

    pub fn charge(&mut self, search: Search, evaluations: u64, profile: Profile) {
        self.accounts[search as usize].charged += evaluations as f64 / self.share(search, profile);
    }

    fn share(&self, search: Search, profile: Profile) -> f64 {
        let account = self.accounts[search as usize];
        search.share(profile, self.landscape(profile), account.fruitless) * (1.0 + account.credit)
    }

    fn landscape(&self, profile: Profile) -> Landscape {
        let ruggedness = if profile.uses_sensitivities { 0.0 } else { self.ruggedness() };
        Landscape { ruggedness, roughness: self.roughness }
    }

    /// The share of recent restarts that ended where no other did.
    fn ruggedness(&self) -> f64 {
        let optima = &self.recent_optima;
        let times_found = |a: f64| optima.iter().filter(|&&b| self.are_close(a, b, tuning::SAME_OPTIMUM)).count();
        let found_once = optima.iter().filter(|&&optimum| times_found(optimum) == 1).count();
        found_once as f64 / (optima.len() + tuning::PRIOR_RESTARTS) as f64
    }

    fn are_close(&self, a: f64, b: f64, tolerance: f64) -> bool {
        (a - b).abs() <= tolerance * (a.abs() + tuning::NEGLIGIBLE * self.objective_scale)
    }

    /// Enters the result of one descent or one whole evolution; `best` is the best point of the run.
    pub fn enter_result(&mut self, search: Search, result: Option<&Sample>, best: Option<&Sample>) {
        let result = result.filter(|result| result.is_finite()).map(Score::of);
        let best = best.filter(|best| best.is_finite()).map(Score::of);

        let account = &mut self.accounts[search as usize];
        account.credit *= tuning::CREDIT_KEPT;
        account.failures += 1;
        account.fruitless += 1;
        if let Some(best) = best {
            if self.record.is_none_or(|record| self.gains_on(record, best)) {
                self.enter_gain(self.author.map_or(search, |(author, _)| author), best);
            } else if !matches!(search, Search::Hop | Search::Sweep)
                && result.is_some_and(|result| self.confirms(result, best))
            {
                // These start next to the best point, so their return there proves nothing.
                self.confirmations += 1;
            }
        }

        if search == Search::Restart {
            self.recent_optima.extend(result.map(|result| result.objective));
            if self.recent_optima.len() > tuning::RECENT_RESTARTS {
                self.recent_optima.remove(0);
            }
        }
    }

    /// The first record may already be as good as 0, and then gives no scale.
    pub fn note_scale(&mut self, sample: &Sample) {
        if self.objective_scale == 0.0 && sample.is_finite() {
            self.objective_scale = sample.objective().abs().min(tuning::LARGEST_FIRST_SCALE);
        }
    }

    /// Notes which search has found the best point, after each batch. A gain in the last digits does not change that.
    pub fn note_best(&mut self, search: Search, best: &Sample) {
        if best.is_finite() && self.author.is_none_or(|(_, earlier)| self.gains_on(earlier, Score::of(best))) {
            self.author = Some((search, Score::of(best)));
        }
    }

    pub fn enter_smoothness(&mut self, is_rough: bool) {
        self.roughness += (f64::from(is_rough) - self.roughness) / tuning::PRIOR_RESTARTS as f64;
    }

    fn gains_on(&self, record: Score, best: Score) -> bool {
        if record.is_feasible() {
            !self.are_close(record.objective, best.objective, tuning::LEAST_GAIN)
        } else {
            best.violation < tuning::VIOLATION_GAIN * record.violation
        }
    }

    fn confirms(&self, result: Score, best: Score) -> bool {
        result.is_feasible() && self.are_close(result.objective, best.objective, tuning::CONFIRMING)
    }

    fn enter_gain(&mut self, search: Search, best: Score) {
        if self.record.is_none() {
            self.objective_scale = self.objective_scale.max(best.objective.abs());
        }
        self.record = Some(best);
        self.confirmations = 0;
        self.accounts[search as usize].credit += 1.0;
        self.accounts[search as usize].fruitless = 0;
        for account in &mut self.accounts {
            account.failures = 0;
        }
    }

    /// Whether a descent that leads should go on to the last digits, with so much of the budget `spent`.
    pub fn wants_last_digits(&self, earlier_starts: usize, spent: f64) -> bool {
        let is_early = tuning::UNSETTLED_STARTS.contains(&earlier_starts) && spent < tuning::UNSETTLED_BUDGET;
        !self.is_confirmed() && (!is_early || self.confirmations >= tuning::SETTLING_CONFIRMATIONS)
    }

    fn is_confirmed(&self) -> bool {
        self.confirmations >= tuning::ENOUGH_CONFIRMATIONS
    }

    /// Whether more search is unlikely to pay on a black box.
    pub fn is_exhausted(&self, profile: Profile) -> bool {
        let restarts_exhausted = self.accounts[Search::Restart as usize].failures >= self.restart_patience();
        if profile.local_search && !profile.global_search {
            return restarts_exhausted;
        }
        let failed_adaptations =
            self.accounts[Search::Adaptation as usize].failures / tuning::ADAPTATIONS_PER_EVOLUTION;
        let global_failures = self.accounts[Search::Evolution as usize].failures + failed_adaptations;
        let restarts_excused = !profile.local_search || global_failures >= tuning::GLOBAL_IN_PLACE_OF_RESTARTS;
        let global_patience = if self.is_confirmed() { 1 } else { tuning::GLOBAL_PATIENCE };
        (restarts_exhausted || restarts_excused) && global_failures >= global_patience
    }

    /// Giving up without a feasible point is the worse failure.
    fn restart_patience(&self) -> u32 {
        if self.record.is_some_and(Score::is_feasible) {
            tuning::RESTART_PATIENCE
        } else {
            2 * tuning::RESTART_PATIENCE
        }
    }
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Space, Variable};

    use super::*;

    const GUIDED: Profile = Profile {
        free_variables: 5,
        uses_sensitivities: true,
        has_choices: false,
        has_constraints: true,
        has_reals: true,
        has_categories: false,
        has_covariance: true,
        is_enumerable: true,
        may_anneal: true,
        local_search: true,
        global_search: true,
    };
    const BLACK_BOX: Profile = Profile { uses_sensitivities: false, ..GUIDED };

    fn point(objective: f64, constraint: f64) -> Sample {
        let space = Space::new([Variable::real(0.0, 1.0)]).with_inequalities(1);
        Sample::new(&space, vec![0.0], &Evaluation::new(objective, [constraint], []))
    }

    /// The turns that each search gets of 1700 equally dear ones.
    fn turns(profile: Profile, mut result: impl FnMut(Search) -> f64) -> [u32; 7] {
        let mut allocation = BudgetAllocation::default();
        let mut turns = [0; 7];
        let mut best = f64::INFINITY;
        let mut starts: Vec<f64> = Vec::new();
        for _ in 0..1700 {
            let agreement = Agreement::of_gaps(starts.iter().map(|start| Some(start / best - 1.0)));
            let search = allocation.next(profile, agreement);
            let found = result(search);
            starts.extend((search != Search::Hop).then_some(found));
            best = best.min(found);
            allocation.enter_result(search, Some(&point(found, 0.0)), Some(&point(best, 0.0)));
            allocation.charge(search, 10, profile);
            turns[search as usize] += 1;
        }
        turns
    }

    fn ever_worse() -> impl FnMut(Search) -> f64 {
        let mut objective = 1.0;
        move |_| {
            objective *= 1.01;
            objective
        }
    }

    fn restarts_until_exhausted(profile: Profile, result: &Sample) -> u32 {
        let mut allocation = BudgetAllocation::default();
        let mut restarts = 0;
        while !allocation.is_exhausted(profile) {
            restarts += 1;
            allocation.enter_result(Search::Restart, Some(result), Some(result));
        }
        restarts
    }

    #[test]
    fn the_last_digits_wait_while_early_starts_disagree() {
        let mut allocation = BudgetAllocation::default();
        let cases = [(0, 0.0), (5, 0.01), (5, 0.2), (30, 0.01)];
        let wanted =
            |allocation: &BudgetAllocation| cases.map(|(starts, spent)| allocation.wants_last_digits(starts, spent));
        assert_eq!(wanted(&allocation), [true, false, true, true]);
        allocation.confirmations = tuning::SETTLING_CONFIRMATIONS;
        assert_eq!(wanted(&allocation), [true; 4]);
        allocation.confirmations = tuning::ENOUGH_CONFIRMATIONS;
        assert_eq!(wanted(&allocation), [false; 4]);
    }

    #[test]
    fn without_gains_the_turns_follow_the_base_shares() {
        let [restarts, annealings, hops, evolutions, adaptations, sweeps, trends] = turns(BLACK_BOX, |_| 1.0);
        // Adaptation pays for five turns in advance.
        for (found, share) in [(annealings, 0.0), (hops, 0.5), (evolutions, 0.2), (adaptations + 5, 0.05)] {
            assert!((f64::from(found) - share * f64::from(restarts)).abs() <= 2.0, "{found} turns to {restarts}");
        }
        // Without fading they would get 48 and 29.
        assert!((1..12).contains(&sweeps) && (1..12).contains(&trends));
    }

    #[test]
    fn a_search_that_keeps_gaining_overtakes_the_others() {
        let mut objective = 1e4;
        let [restarts, _, hops, ..] = turns(GUIDED, |search| {
            if search == Search::Hop {
                objective -= 1.0;
            }
            objective
        });
        // The credit tends to 1 / (1 − 0.7), so the hops' share tends to 0.5 · 13/3.
        assert!((f64::from(hops) / f64::from(restarts) - 13.0 / 6.0).abs() < 0.05);
    }

    #[test]
    fn restarts_that_never_agree_hand_the_budget_to_the_global_search_that_suits() {
        let [restarts, _, _, evolutions, adaptations, ..] = turns(BLACK_BOX, ever_worse());
        assert!(evolutions > 10 * restarts.max(adaptations));
        let [restarts, _, _, evolutions, adaptations, ..] =
            turns(Profile { has_constraints: false, ..BLACK_BOX }, ever_worse());
        assert!(adaptations > 10 * restarts.max(evolutions));
    }

    #[test]
    fn a_gain_between_results_is_credited_to_the_search_that_made_it() {
        let mut allocation = BudgetAllocation::default();
        allocation.note_best(Search::Evolution, &point(1.0, 0.0));
        allocation.note_best(Search::Hop, &point(1.0 - 1e-9, 0.0));
        allocation.enter_result(Search::Restart, Some(&point(5.0, 0.0)), Some(&point(1.0 - 1e-9, 0.0)));
        assert_eq!(allocation.accounts.map(|account| account.credit), [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
    }

    #[test]
    fn a_search_that_is_switched_off_gets_no_turn() {
        assert!(matches!(turns(Profile { local_search: false, ..GUIDED }, |_| 1.0), [0, 0, 0, 1..=900, 1..=900, 0, 0]));
        assert!(matches!(turns(Profile { global_search: false, ..BLACK_BOX }, |_| 1.0), [_, _, _, 0, 0, _, 0]));
    }

    #[test]
    fn with_sensitivities_evolution_is_kept_only_while_starts_disagree() {
        let discrete = Profile { has_choices: true, ..GUIDED };
        let [restarts, annealings, hops, evolutions, ..] = turns(discrete, |_| 1.0);
        assert!(annealings > 10 * restarts && hops > 0 && evolutions == 0);

        assert!(turns(discrete, ever_worse())[Search::Evolution as usize] > 0);
    }

    #[test]
    fn patience_is_longer_while_infeasible() {
        let local = Profile { global_search: false, ..BLACK_BOX };
        assert_eq!(restarts_until_exhausted(local, &point(1.0, 0.0)), 1 + 140);
        assert_eq!(restarts_until_exhausted(local, &point(1.0, 0.5)), 1 + 280);
    }
}
