//! Shares the budget among the searches by what each has recently gained, and says when none is paying.
//!
//! The sharing is stride scheduling: a search is charged its evaluations over its share, and the search that has
//! been charged least has the next turn.

use std::ops::{Index, IndexMut};

use ga_core::{Agreement, Sample};
use serde::{Deserialize, Serialize};

use crate::evaluation::Score;
use crate::profile::Profile;

/// A feasible result is a gain if it differs from the record by more than this, relative to its size.
const LEAST_GAIN: f64 = 1e-6;
/// A result this close to the best point confirms it. A descent may stop a little short, so this is wider.
const CONFIRMING: f64 = 10.0 * LEAST_GAIN;
/// Restarts that end this close count as the same optimum. Wider still, since hopeless ones are cut short.
const SAME_OPTIMUM: f64 = 1e-3;
/// Objectives below this share of the first one are as good as 0, where relative differences mean nothing.
const NEGLIGIBLE: f64 = 1e-6;
/// An infeasible result is a gain if it has less than this share of the record's violation.
const VIOLATION_GAIN: f64 = 0.9;

/// The shares before any credit for gains.
const RESTART_SHARE: f64 = 1.0;
const ANNEALING_SHARE: f64 = 16.0;
const HOP_SHARE: f64 = 0.5;
const EVOLUTION_SHARE: f64 = 0.2;
/// Added to evolution's share at a ruggedness of 1. It goes with the fourth power, so a few stray optima add little.
const RUGGED_EVOLUTION_SHARE: f64 = 30.0;
/// How much of its credit for a gain a search keeps through one result without.
const CREDIT_KEPT: f64 = 0.7;

/// Hops wait until there is a point worth leaving from, and evolution until the ruggedness can be judged.
const STARTS_BEFORE_HOPS: usize = 2;
const STARTS_BEFORE_EVOLUTION: usize = 4;
/// The ruggedness is judged on so many of the latest restarts.
const RECENT_RESTARTS: usize = 24;
/// It counts so many more as having agreed, lest the first few make every problem seem rugged.
const PRIOR_RESTARTS: usize = 4;

/// So many restarts miss an optimum that draws 1 in 15 of them less than once in 10,000 runs.
const RESTART_PATIENCE: u32 = 140;
/// So many evolutions without a gain excuse the restarts, which get few turns on a rugged problem.
const EVOLUTIONS_IN_PLACE_OF_RESTARTS: u32 = 5;
/// A record found again so often is trusted after one evolution without a gain.
const ENOUGH_CONFIRMATIONS: u32 = 4;
/// Any other record is trusted after so many.
const EVOLUTION_PATIENCE: u32 = 8;

/// A way to spend evaluations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Search {
    /// A descent from a random point.
    Restart,
    /// An annealing from a random point, or after a change to a design in the tournament.
    Annealing,
    /// A descent from the best point with a few variables changed.
    Hop,
    /// Differential evolution, and a descent from where it ends.
    Evolution,
}

impl Search {
    /// In order of precedence.
    const ALL: [Self; 4] = [Self::Restart, Self::Annealing, Self::Hop, Self::Evolution];

    fn is_open(self, profile: Profile, agreement: Agreement) -> bool {
        match self {
            Self::Restart => profile.local_search && (profile.is_enumerable || !profile.anneals()),
            Self::Annealing => profile.anneals(),
            Self::Hop => profile.local_search && agreement.starts >= STARTS_BEFORE_HOPS,
            // It is no match for searches with sensitivities, unless they fail to agree.
            Self::Evolution if profile.is_guided() && agreement.is_reached() => false,
            Self::Evolution => profile.global_search && agreement.starts >= STARTS_BEFORE_EVOLUTION,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Account {
    /// The evaluations spent, each over the search's share at the time.
    charged: f64,
    /// A fading count of the search's gains.
    credit: f64,
    /// The search's results since the last gain by any search.
    failures: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Accounts([Account; Search::ALL.len()]);

impl Index<Search> for Accounts {
    type Output = Account;

    fn index(&self, search: Search) -> &Account {
        &self.0[search as usize]
    }
}

impl IndexMut<Search> for Accounts {
    fn index_mut(&mut self, search: Search) -> &mut Account {
        &mut self.0[search as usize]
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct BudgetAllocation {
    accounts: Accounts,
    /// The best point's score at the last gain.
    record: Option<Score>,
    /// The magnitude of the first record's objective.
    objective_scale: f64,
    /// How often a restart or an evolution has found the record again.
    confirmations: u32,
    /// The objectives at which the latest restarts ended.
    recent_optima: Vec<f64>,
}

impl BudgetAllocation {
    /// The search that has the next turn.
    pub fn next(&self, profile: Profile, agreement: Agreement) -> Search {
        let open = Search::ALL.into_iter().filter(|&search| search.is_open(profile, agreement));
        let least_charged = open.min_by(|&a, &b| self.accounts[a].charged.total_cmp(&self.accounts[b].charged));
        // None is open only without local search.
        least_charged.unwrap_or(Search::Evolution)
    }

    pub fn charge(&mut self, search: Search, evaluations: u64, profile: Profile) {
        self.accounts[search].charged += evaluations as f64 / self.share(search, profile);
    }

    fn share(&self, search: Search, profile: Profile) -> f64 {
        let base = match search {
            Search::Restart => RESTART_SHARE,
            Search::Annealing => ANNEALING_SHARE,
            Search::Hop => HOP_SHARE,
            Search::Evolution if profile.uses_sensitivities => EVOLUTION_SHARE,
            Search::Evolution => EVOLUTION_SHARE + RUGGED_EVOLUTION_SHARE * self.ruggedness().powi(4),
        };
        base * (1.0 + self.accounts[search].credit)
    }

    /// The share of recent restarts that ended where no other did.
    fn ruggedness(&self) -> f64 {
        let optima = &self.recent_optima;
        let times_found = |a: f64| optima.iter().filter(|&&b| self.are_close(a, b, SAME_OPTIMUM)).count();
        let found_once = optima.iter().filter(|&&optimum| times_found(optimum) == 1).count();
        found_once as f64 / (optima.len() + PRIOR_RESTARTS) as f64
    }

    fn are_close(&self, a: f64, b: f64, tolerance: f64) -> bool {
        (a - b).abs() <= tolerance * (a.abs() + NEGLIGIBLE * self.objective_scale)
    }

    /// Enters the result of one descent or one whole evolution; `best` is the best point of the run.
    pub fn enter_result(&mut self, search: Search, result: Option<&Sample>, best: Option<&Sample>) {
        let result = result.filter(|result| result.is_finite()).map(Score::of);
        let best = best.filter(|best| best.is_finite()).map(Score::of);

        self.accounts[search].credit *= CREDIT_KEPT;
        self.accounts[search].failures += 1;
        if let Some(best) = best {
            if self.is_gain(best) {
                self.enter_gain(search, best);
            } else if search != Search::Hop && result.is_some_and(|result| self.confirms(result, best)) {
                // A hop starts next to the best point, so its return there proves nothing.
                self.confirmations += 1;
            }
        }

        if search == Search::Restart {
            self.recent_optima.extend(result.map(|result| result.objective));
            if self.recent_optima.len() > RECENT_RESTARTS {
                self.recent_optima.remove(0);
            }
        }
    }

    fn is_gain(&self, best: Score) -> bool {
        match self.record {
            None => true,
            Some(record) if record.is_feasible() => !self.are_close(record.objective, best.objective, LEAST_GAIN),
            Some(record) => best.violation < VIOLATION_GAIN * record.violation,
        }
    }

    fn confirms(&self, result: Score, best: Score) -> bool {
        result.is_feasible() && self.are_close(result.objective, best.objective, CONFIRMING)
    }

    fn enter_gain(&mut self, search: Search, best: Score) {
        if self.record.is_none() {
            self.objective_scale = best.objective.abs();
        }
        self.record = Some(best);
        self.confirmations = 0;
        self.accounts[search].credit += 1.0;
        for any in Search::ALL {
            self.accounts[any].failures = 0;
        }
    }

    /// Whether more search is unlikely to pay on a black box.
    pub fn is_exhausted(&self, profile: Profile) -> bool {
        let restarts_exhausted = self.accounts[Search::Restart].failures >= self.restart_patience();
        if profile.local_search && !profile.global_search {
            return restarts_exhausted;
        }
        let failed_evolutions = self.accounts[Search::Evolution].failures;
        let restarts_excused = !profile.local_search || failed_evolutions >= EVOLUTIONS_IN_PLACE_OF_RESTARTS;
        let evolution_patience = if self.confirmations >= ENOUGH_CONFIRMATIONS { 1 } else { EVOLUTION_PATIENCE };
        (restarts_exhausted || restarts_excused) && failed_evolutions >= evolution_patience
    }

    /// Giving up without a feasible point is the worse failure.
    fn restart_patience(&self) -> u32 {
        if self.record.is_some_and(Score::is_feasible) { RESTART_PATIENCE } else { 2 * RESTART_PATIENCE }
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
        is_enumerable: true,
        has_ties: false,
        local_search: true,
        global_search: true,
    };
    const BLACK_BOX: Profile = Profile { uses_sensitivities: false, ..GUIDED };

    fn point(objective: f64, constraint: f64) -> Sample {
        let space = Space::new([Variable::real(0.0, 1.0)]).with_inequalities(1);
        Sample::new(&space, vec![0.0], &Evaluation::new(objective, [constraint], []))
    }

    /// The turns that restarts, annealing, hops and evolution get of 1700 equally dear ones.
    fn turns(profile: Profile, mut result: impl FnMut(Search) -> f64) -> [u32; 4] {
        let mut allocation = BudgetAllocation::default();
        let mut turns = [0; 4];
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
    fn without_gains_the_turns_follow_the_base_shares() {
        for (found, expected) in turns(BLACK_BOX, |_| 1.0).into_iter().zip([1000, 0, 500, 200]) {
            assert!(found.abs_diff(expected) <= 2, "{found} turns, not {expected}");
        }
    }

    #[test]
    fn a_search_that_keeps_gaining_overtakes_the_others() {
        let mut objective = 1e4;
        let [restarts, _, hops, _] = turns(GUIDED, |search| {
            if search == Search::Hop {
                objective -= 1.0;
            }
            objective
        });
        // The credit tends to 1 / (1 − 0.7), so the hops' share tends to 0.5 · 13/3.
        assert!((f64::from(hops) / f64::from(restarts) - 13.0 / 6.0).abs() < 0.05);
    }

    #[test]
    fn restarts_that_never_agree_hand_the_budget_to_evolution() {
        let mut objective = 1.0;
        let [restarts, _, _, evolutions] = turns(BLACK_BOX, |_| {
            objective *= 1.01;
            objective
        });
        assert!(evolutions > 10 * restarts);
    }

    #[test]
    fn a_search_that_is_switched_off_gets_no_turn() {
        assert_eq!(turns(Profile { local_search: false, ..GUIDED }, |_| 1.0), [0, 0, 0, 1700]);
        assert!(matches!(turns(Profile { global_search: false, ..BLACK_BOX }, |_| 1.0), [_, _, _, 0]));
    }

    #[test]
    fn with_sensitivities_evolution_is_kept_only_while_starts_disagree() {
        let discrete = Profile { has_choices: true, ..GUIDED };
        let [restarts, annealings, hops, evolutions] = turns(discrete, |_| 1.0);
        assert!(annealings > 10 * restarts && hops > 0 && evolutions == 0);
        let mut objective = 1.0;
        let ever_worse = |_| {
            objective *= 1.01;
            objective
        };
        assert!(turns(discrete, ever_worse)[Search::Evolution as usize] > 0);
    }

    #[test]
    fn patience_is_longer_while_infeasible() {
        let local = Profile { global_search: false, ..BLACK_BOX };
        assert_eq!(restarts_until_exhausted(local, &point(1.0, 0.0)), 1 + 140);
        assert_eq!(restarts_until_exhausted(local, &point(1.0, 0.5)), 1 + 280);
    }
}
