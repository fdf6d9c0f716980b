//! Shares the budget among the searches by what each has recently gained, and says when none is paying.

use ga_core::Sample;
use serde::{Deserialize, Serialize};

/// Results this close, relative to their size, are the same optimum.
const SAME: f64 = 1e-6;
/// How much of its credit for a gain a search keeps through one result without.
const FADING: f64 = 0.7;
/// So many starts miss an optimum that draws 1 in 15 of them less than once in 10,000 runs.
const PATIENCE: f64 = 140.0;

/// A way to spend evaluations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Search {
    /// A descent from a random point.
    Restart,
    /// A descent from the best point with a few variables changed.
    Hop,
    /// Differential evolution, and a descent from where it ends.
    Evolution,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Account {
    /// The evaluations spent, each over the search's share at the time.
    debt: f64,
    credit: f64,
    /// Results since the last gain by any search.
    idle: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Ledger {
    accounts: [Account; 3],
    /// The violation and objective at the last gain.
    record: Option<(f64, f64)>,
    /// The size of the first objective seen, below which differences from 0 mean little.
    scale: f64,
    /// How often a restart or an evolution has found the record again.
    confirmations: u32,
    /// The objectives at which recent restarts ended feasible.
    optima: Vec<f64>,
    pub restarts: u32,
}

/// What the shares and the patience depend on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terms {
    pub variables: usize,
    pub constraints: usize,
    pub structured: bool,
    pub discrete: bool,
    pub local: bool,
    pub global: bool,
}

impl Terms {
    /// Large problems get few starts: each costs much, and they differ little.
    fn starts(&self) -> u32 {
        let [gently, steeply] = [20.0, 40.0].map(|size| (size / self.variables as f64).min(1.0));
        (PATIENCE * gently * steeply * steeply * (2000.0 / self.constraints as f64).min(1.0)) as u32
    }

    fn evolves(&self) -> bool {
        self.global && !(self.local && self.structured && self.starts() < PATIENCE as u32 / 2)
    }
}

impl Ledger {
    fn same(&self, a: f64, b: f64, tolerance: f64) -> bool {
        (a - b).abs() <= tolerance * (a.abs() + 1e-6 * self.scale)
    }

    /// The share of recent restarts that ended where no other did.
    fn ruggedness(&self) -> f64 {
        let alone =
            self.optima.iter().filter(|&&a| self.optima.iter().filter(|&&b| self.same(a, b, 1e-3)).count() == 1);
        alone.count() as f64 / (self.optima.len() + 4) as f64
    }

    fn share(&self, search: Search, terms: Terms) -> f64 {
        let base = match search {
            Search::Restart => 1.0,
            Search::Hop => 0.5,
            Search::Evolution if terms.structured => 0.2,
            Search::Evolution => 0.2 + 30.0 * self.ruggedness().powi(4),
        };
        base * (1.0 + self.accounts[search as usize].credit)
    }

    pub fn next(&self, terms: Terms) -> Search {
        let open = [
            (Search::Restart, terms.local),
            (Search::Hop, terms.local && self.restarts >= 2),
            (Search::Evolution, terms.evolves() && self.restarts >= 4),
        ];
        let open = open.into_iter().filter(|(_, open)| *open).map(|(search, _)| search);
        open.min_by(|&a, &b| self.accounts[a as usize].debt.total_cmp(&self.accounts[b as usize].debt))
            .unwrap_or(Search::Evolution)
    }

    pub fn charge(&mut self, search: Search, evaluations: u64, terms: Terms) {
        self.accounts[search as usize].debt += evaluations as f64 / self.share(search, terms);
    }

    /// Enters the result of one descent or one whole evolution; `best` is the best point of the run.
    pub fn settle(&mut self, search: Search, result: Option<&Sample>, best: Option<&Sample>) {
        let standing = |sample: &Sample| (sample.total_violation(), sample.objective());
        let best = best.filter(|best| best.is_finite()).map(standing);
        let gained = match (self.record, best) {
            (None, Some((_, objective))) => {
                self.scale = objective.abs();
                true
            }
            (Some((0.0, old)), Some((_, new))) => !self.same(old, new, SAME),
            (Some((old, _)), Some((new, _))) => new < 0.9 * old,
            (_, None) => false,
        };
        let found = result.filter(|result| result.is_feasible()).map(Sample::objective);
        let account = &mut self.accounts[search as usize];
        (account.credit, account.idle) = (FADING * account.credit + f64::from(gained), account.idle + 1);
        if gained {
            (self.record, self.confirmations) = (best, 0);
            self.accounts.iter_mut().for_each(|account| account.idle = 0);
        } else if search != Search::Hop
            && found.zip(best).is_some_and(|(found, (_, best))| self.same(found, best, 10.0 * SAME))
        {
            self.confirmations += 1;
        }
        if search == Search::Restart {
            self.restarts += 1;
            self.optima.extend(result.filter(|result| result.is_finite()).map(Sample::objective));
            self.optima.drain(..self.optima.len().saturating_sub(24));
        }
    }

    /// Whether more search is unlikely to pay.
    pub fn is_exhausted(&self, terms: Terms) -> bool {
        let [restarts, _, evolutions] = self.accounts.map(|account| account.idle);
        let feasible = self.record.is_some_and(|(violation, _)| violation == 0.0);
        // A discrete descent never repeats a design, so each also widens the search around the best.
        let starts = if terms.discrete && terms.structured { terms.starts() * 2 / 5 } else { terms.starts() };
        let starts = if feasible { starts } else { 2 * starts + 2 };
        if terms.local && (terms.structured || !terms.global) {
            return restarts >= starts;
        }
        // Where restarts seldom agree, evolution has most of the budget and must make the case alone.
        let restarted = !terms.local || restarts >= starts || evolutions >= 5;
        restarted && evolutions >= if self.confirmations >= 4 { 1 } else { 8 }
    }
}
