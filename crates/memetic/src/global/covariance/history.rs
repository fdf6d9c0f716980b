//! The values of a run's generations, and what they say of its end.
//!
//! A small population needs more generations for the same progress, so spans grow with the *pace*: the variables over
//! the population.

use serde::{Deserialize, Serialize};

use super::tuning;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct History {
    best: Vec<f64>,
    /// The value a quarter of the way down the ranks.
    quartile: Vec<f64>,
}

impl History {
    pub fn add(&mut self, best: f64, quartile: f64) {
        self.best.push(best);
        self.quartile.push(quartile);
    }

    /// `record` is the best feasible objective of all searches.
    pub fn has_settled(&self, pace: f64, record: Option<f64>) -> bool {
        let span = (tuning::SETTLING[0] + tuning::SETTLING[1] * pace) as usize;
        let Some(first) = self.best.len().checked_sub(span) else { return false };
        let values = self.best[first..].iter().chain(&self.quartile[first..]).copied();
        let (least, greatest) = (values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::MIN, f64::max));
        let lag = record.map_or(0.0, |record| least - record);
        least == f64::INFINITY || greatest - least <= (tuning::SETTLED * least.abs()).max(tuning::HOPELESS * lag)
    }

    /// Whether the last span is no better than the last but two.
    pub fn has_stagnated(&self, pace: f64, is_constrained: bool) -> bool {
        let length = self.best.len();
        let span =
            (tuning::STAGNATING[0] + tuning::STAGNATING[1] * pace).max(tuning::LEAST_SPAN * length as f64) as usize;
        // A Lagrangian rises while its multipliers grow, so it gets longer, and a run that contracts goes on.
        let spans = if is_constrained { 6 } else { 3 };
        if length < spans * span || !length.is_multiple_of(tuning::JUDGED_ONE_IN) {
            return false;
        }
        let medians = |values: &[f64]| {
            [3, 1].map(|back| {
                *values[length - back * span..][..span].to_vec().select_nth_unstable_by(span / 2, f64::total_cmp).1
            })
        };
        let ([earlier_best, best], [earlier_quartile, quartile]) = (medians(&self.best), medians(&self.quartile));
        let has_contracted = quartile - best < earlier_quartile - earlier_best;
        best >= earlier_best && if is_constrained { !has_contracted } else { quartile >= earlier_quartile }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn history(generations: i32, best: impl Fn(i32) -> f64, spread: impl Fn(i32) -> f64) -> History {
        let mut history = History::default();
        (0..generations).for_each(|generation| history.add(best(generation), best(generation) + spread(generation)));
        history
    }

    #[test]
    fn a_run_that_lags_ends_sooner_than_one_that_leads() {
        let converging = |generations| history(generations, |at| 5.0 + 0.5_f64.powi(at), |at| 0.5_f64.powi(at));
        assert!(converging(25).has_settled(1.0, Some(4.0)));
        assert!(!converging(25).has_settled(1.0, Some(5.0)));
        assert!(converging(60).has_settled(1.0, Some(5.0)));
    }

    #[test]
    fn a_rising_lagrangian_is_no_stagnation_while_the_population_contracts() {
        let rising = history(300, |at| -0.99_f64.powi(at), |at| 0.1 * 0.99_f64.powi(at));
        assert!(rising.has_stagnated(1.0, false) && !rising.has_stagnated(1.0, true));
        assert!(history(300, |_| 1.0, |_| 0.5).has_stagnated(1.0, true));
    }
}
