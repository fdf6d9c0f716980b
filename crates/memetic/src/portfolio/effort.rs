//! When to stop on a problem with sensitivities: once independent starts agree, or once the work allowed is done.
//!
//! A clock would make the result depend on the machine, so work is counted from what the problem answers.

use ga_core::{Agreement, Context, Space};
use serde::{Deserialize, Serialize};

use super::tuning::{self, Rule};
use crate::local;

impl Rule {
    fn is_agreed(&self, agreement: Agreement) -> bool {
        let dissenting = agreement.starts - agreement.agreeing;
        agreement.agreeing >= self.ample_agreeing.min(self.least_agreeing + dissenting)
    }
}

/// The work that a run has done, and when it last gained.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Effort {
    /// The work so far. Its unit is about the time that it takes to work out and use one slope.
    pub work: f64,
    work_before_turn: f64,
    dearest_turn: f64,
    work_until_gain: f64,
    /// The best feasible objective at the last notable gain.
    record: Option<f64>,
}

/// The work of one analysis. It grows as a factorisation does with the size of a structure, for which the number of
/// constraints stands.
pub fn analysis_work(space: &Space) -> f64 {
    let constraints = (space.inequalities() + space.equalities()) as f64;
    constraints * constraints.sqrt()
}

impl Effort {
    /// Counts so many evaluations without sensitivities.
    pub fn count_evaluations(&mut self, space: &Space, count: usize) {
        self.work += count as f64 * tuning::EVALUATION_SHARE * analysis_work(space);
    }

    /// Counts one analysis with sensitivities, and a step with a dense Hessian that reads so many slopes.
    pub fn count_sensitivities(&mut self, space: &Space, slopes: usize) {
        let dense_variables = space.variables().len().min(local::tuning::SQP_UP_TO);
        self.work += analysis_work(space) + slopes as f64 + tuning::DENSE_STEP * dense_variables.pow(3) as f64;
    }

    /// Notes what the turn that has just ended cost, and whether it gained.
    pub fn end_turn(&mut self, context: &Context<'_>) {
        self.dearest_turn = self.dearest_turn.max(self.work - self.work_before_turn);
        self.work_before_turn = self.work;
        if let Some(best) = context.best.filter(|best| best.is_feasible()).map(|best| best.objective())
            && self.record.is_none_or(|record| record - best > tuning::NOTABLE_GAIN * record.abs())
        {
            self.record = Some(best);
            self.work_until_gain = self.work;
        }
    }

    /// The share that has been spent of the most that a rule allows under the usual budget.
    pub fn share_spent(&self, rule: &Rule, context: &Context<'_>) -> f64 {
        let evaluations = context.evaluations as f64 / (context.budget as f64).min(tuning::USUAL_BUDGET);
        evaluations.max(self.work / rule.most_work)
    }

    /// Whether the run should end under this rule.
    pub fn is_enough(&self, rule: &Rule, context: &Context<'_>, agreement: Agreement) -> bool {
        let allowance = (context.budget as f64 / tuning::USUAL_BUDGET).max(1.0);
        let evaluations = context.evaluations as f64;

        let has_tried = context.evaluations >= rule.evaluations && agreement.starts >= rule.starts;
        let may_end = self.work >= rule.work && (has_tried || self.work >= rule.ample_work) && self.record.is_some();
        let has_settled = rule.is_agreed(agreement) && self.work >= rule.work_ratio * self.work_until_gain;
        if may_end && (has_settled || evaluations >= allowance * rule.patience) {
            return true;
        }
        let is_spent = self.work + self.dearest_turn > allowance * rule.most_work
            || evaluations >= allowance * rule.most_evaluations;
        is_spent && (self.record.is_some() || agreement.starts >= tuning::STARTS_WHILE_INFEASIBLE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agreement(agreeing: usize, dissenting: usize) -> Agreement {
        Agreement::of_gaps([vec![Some(0.0); agreeing], vec![Some(0.01); dissenting]].concat().into_iter())
    }

    #[test]
    fn discrete_starts_that_scatter_need_more_of_them_to_agree() {
        let needed = |rule: &Rule, dissenting| (0..20).find(|&count| rule.is_agreed(agreement(count, dissenting)));
        assert_eq!([0, 3, 100].map(|dissenting| needed(&tuning::OVER_CHOICES, dissenting)), [5, 8, 12].map(Some));
        assert_eq!([0, 3, 100].map(|dissenting| needed(&tuning::OVER_REALS, dissenting)), [Some(3); 3]);
    }
}
