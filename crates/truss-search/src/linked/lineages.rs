//! Which start's design gets the next change, and when a fresh start is due.
//!
//! Where changes are cheap, a start is followed until they stop paying. Where they are dear, that would leave room for
//! no other, so a start gives way after a stint, and the best has another stint after each fresh one.

use memetic::portfolio::{Consensus, StartId};
use memetic::problem::Score;
use serde::{Deserialize, Serialize};

use super::local_search::Point;
use super::tuning;

/// One start, and what has come of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Lineage {
    start: StartId,
    design: Point,
    /// Changes since the last gain.
    failures: usize,
    /// The effort spent when its stint began, and at its last gain in that.
    began_at: f64,
    gained_at: f64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Lineages {
    present: Option<Lineage>,
    /// The best of the others.
    leader: Option<Lineage>,
}

impl Lineages {
    /// The design to change next, unless a fresh start is due.
    pub fn design(&self) -> Option<&Point> {
        self.present.as_ref().map(|lineage| &lineage.design)
    }

    /// What the next result must be below.
    pub fn to_beat(&self) -> Score {
        match self.design().map(|design| design.score) {
            None => Score { violation: f64::INFINITY, objective: f64::INFINITY },
            Some(score) if score.is_feasible() => {
                Score { objective: score.objective - tuning::LEAST_GAIN * score.objective.abs(), ..score }
            }
            Some(score) => {
                Score { violation: (1.0 - tuning::LEAST_REPAIR) * score.violation, objective: f64::INFINITY }
            }
        }
    }

    /// Enters the result of an attempt. A start is exhausted after `patience` failures in a row.
    pub fn enter(&mut self, result: Option<Point>, consensus: &mut Consensus, spent: f64, patience: usize) {
        let to_beat = self.to_beat();
        match (result.filter(|point| point.score < to_beat), &mut self.present) {
            (Some(design), present) => {
                let Score { objective, .. } = design.score;
                let is_notable =
                    !to_beat.is_feasible() || to_beat.objective - objective > tuning::NOTABLE_GAIN * objective.abs();
                let fresh = || Lineage {
                    start: consensus.add_start(None),
                    design: design.clone(),
                    failures: 0,
                    began_at: spent,
                    gained_at: spent,
                };
                let present = present.get_or_insert_with(fresh);
                consensus.credit(present.start, design.score.is_feasible().then_some(objective));
                present.design = design;
                (present.failures, present.gained_at) =
                    if is_notable { (0, spent) } else { (present.failures + 1, present.gained_at) };
            }
            (None, Some(present)) => present.failures += 1,
            (None, None) => {}
        }
        let leader = self.leader.as_ref().map(|leader| leader.design.score);
        let Some(ended) =
            self.present.take_if(|present| present.failures >= patience || present.has_had_its_stint(spent, leader))
        else {
            return;
        };
        if leader.is_none_or(|leader| ended.design.score < leader) {
            self.leader = Some(ended);
        } else {
            let resumed = self.leader.take_if(|leader| leader.failures < patience);
            self.present = resumed.map(|leader| Lineage { began_at: spent, gained_at: spent, ..leader });
        }
    }
}

impl Lineage {
    fn has_had_its_stint(&self, spent: f64, leader: Option<Score>) -> bool {
        let lags = |leader: Score| {
            self.design.score > Score { objective: leader.objective + tuning::LAG * leader.objective.abs(), ..leader }
        };
        if leader.is_some_and(lags) {
            spent - self.gained_at > tuning::LAGGING_STINT || spent - self.began_at > tuning::LONGEST_LAGGING_STINT
        } else {
            spent - self.gained_at > tuning::STINT
        }
    }
}
