//! When to stop on a problem with sensitivities: once independent starts agree, or once the work allowed is done.
//!
//! A clock would make the result depend on the machine, so work is counted from what the problem answers.

use ga_core::{Agreement, Context, Coupling, Sensitivities, Space};
use serde::{Deserialize, Serialize};

use crate::descent::SQP_UP_TO;
use crate::profile::{Form, Profile};

/// A budget beyond this raises a rule's patience, its most work and its most evaluations in proportion.
const USUAL_BUDGET: f64 = 100_000.0;
/// Giving up without a feasible point is the worse failure, so that takes so many starts whatever they cost.
const STARTS_WHILE_INFEASIBLE: usize = 3;

/// An evaluation is taken to cost this share of an analysis with sensitivities.
const EVALUATION_SHARE: f64 = 0.1;
/// A step with a dense Hessian takes this much work for the cube of its variables.
const DENSE_STEP: f64 = 0.125;
/// A round of products takes about so much for each demand.
const WORK_PER_DEMAND: usize = 200;
/// Solving a model with ties takes about so much for each tie, and so much more for each look at one.
const WORK_PER_TIE: f64 = 2e5;
const WORK_PER_LOOK: f64 = 60.0;
/// A problem with links prepares each point anew, which takes so much and so much more for each constraint.
const WORK_PER_VARIANT: f64 = 2e3;
const WORK_PER_CONSTRAINT: f64 = 30.0;
/// So it can keep no table from one point to the next.
const WORK_PER_TERM: usize = 6;
/// Its analyses bring their sensitivities, so nearly each is followed by a step, and that has many limits active.
const DENSE_STEP_WITH_LINKS: f64 = 0.3;
/// A gain of this share of the objective shows that the search has not settled.
const NOTABLE_GAIN: f64 = 1e-4;

/// What it takes for a run to end before its work is done.
struct Rule {
    /// So many starts must agree, and one more for each that does not, up to `ample_agreeing`. Where starts scatter,
    /// a few of them agree by chance.
    least_agreeing: usize,
    ample_agreeing: usize,
    /// Most starts may agree on a local optimum, so a run makes so many starts and evaluations even so.
    starts: usize,
    evaluations: u64,
    /// So much work stands in for those, where they are dear.
    ample_work: f64,
    /// And it does so much work, which lengthens only runs of a fraction of a second.
    work: f64,
    /// The work in all, over that until the last notable gain.
    work_ratio: f64,
    /// After so many evaluations a feasible run stops waiting for its starts to agree.
    patience: f64,
    /// On a truss, 5e7 takes about a second.
    most_work: f64,
    /// Starts that disagree are given up after so many evaluations, or after the most work.
    most_evaluations: f64,
}

impl Rule {
    fn is_agreed(&self, agreement: Agreement) -> bool {
        let dissenting = agreement.starts - agreement.agreeing;
        agreement.agreeing >= self.ample_agreeing.min(self.least_agreeing + dissenting)
    }
}

const OVER_REALS: Rule = Rule {
    least_agreeing: 3,
    ample_agreeing: 3,
    starts: 6,
    evaluations: 1000,
    ample_work: 1e8,
    work: 8e5,
    work_ratio: 1.25,
    patience: 1200.0,
    most_work: 5e8,
    most_evaluations: 15_000.0,
};
/// Discrete optima are many, and the best often draws few starts.
const OVER_CHOICES: Rule = Rule {
    least_agreeing: 5,
    ample_agreeing: 12,
    starts: 5,
    evaluations: 3000,
    ample_work: 1e8,
    work: 1e6,
    work_ratio: 2.0,
    patience: 15_000.0,
    most_work: 1.5e9,
    most_evaluations: 15_000.0,
};
/// Positions and real sizes have a few optima.
const OVER_POSITIONS: Rule =
    Rule { least_agreeing: 4, ample_agreeing: 6, starts: 10, patience: 15_000.0, ..OVER_REALS };
/// One start among layouts, classes or sizes beside positions takes as many evaluations as a whole run without links.
const OVER_LINKED_CHOICES: Rule = Rule {
    least_agreeing: 4,
    ample_agreeing: 8,
    starts: 12,
    ample_work: 4e8,
    work: 2e7,
    patience: 99_000.0,
    most_work: 7e8,
    most_evaluations: 99_000.0,
    ..OVER_CHOICES
};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Effort {
    /// In about the time that it takes to work out and use one slope.
    work: f64,
    work_before_turn: f64,
    dearest_turn: f64,
    work_until_gain: f64,
    /// The best feasible objective at the last notable gain.
    record: Option<f64>,
}

/// As a factorisation grows with the size of a structure, which the number of constraints stands for.
fn analysis_work(space: &Space) -> f64 {
    let constraints = (space.inequalities() + space.equalities()) as f64;
    constraints * constraints.sqrt()
}

impl Effort {
    pub fn count_evaluations(&mut self, space: &Space, count: usize) {
        self.work += count as f64 * EVALUATION_SHARE * analysis_work(space);
    }

    pub fn count_sensitivities(&mut self, space: &Space, sensitivities: &Sensitivities) {
        let dense_variables = space.variables().len().min(SQP_UP_TO);
        let rows = sensitivities.products().map_or(sensitivities, |implicit| &implicit.rows).rows();
        let products = sensitivities.products().map_or(0, |implicit| WORK_PER_DEMAND * implicit.demands.len());
        let slopes = products + rows.map(|row| row.slopes.len()).sum::<usize>();
        self.work += analysis_work(space) + slopes as f64 + DENSE_STEP * dense_variables.pow(3) as f64;
    }

    /// Of a problem with links, where a search has used the sensitivities for so many variables.
    pub fn count_relaxation(&mut self, space: &Space, sensitivities: &Sensitivities, variables: usize) {
        let slopes: usize = sensitivities
            .rows()
            .map(|row| row.slopes.len() + row.table.map_or(0, |(_, terms)| WORK_PER_TERM * terms.len()))
            .sum();
        let of_step = slopes as f64 + DENSE_STEP_WITH_LINKS * variables.min(SQP_UP_TO).pow(3) as f64;
        self.work +=
            WORK_PER_VARIANT + WORK_PER_CONSTRAINT * space.inequalities() as f64 + analysis_work(space) + of_step;
    }

    /// After a model has been solved.
    pub fn count_ties(&mut self, ties: &[Coupling]) {
        for tie in ties {
            self.work += WORK_PER_TIE + WORK_PER_LOOK * tie.looks() as f64;
        }
    }

    pub fn end_turn(&mut self, context: &Context<'_>) {
        self.dearest_turn = self.dearest_turn.max(self.work - self.work_before_turn);
        self.work_before_turn = self.work;
        if let Some(best) = context.best.filter(|best| best.is_feasible()).map(|best| best.objective())
            && self.record.is_none_or(|record| record - best > NOTABLE_GAIN * record.abs())
        {
            self.record = Some(best);
            self.work_until_gain = self.work;
        }
    }

    /// Whether the run should end.
    pub fn is_enough(&self, profile: Profile, context: &Context<'_>, agreement: Agreement) -> bool {
        // Among so many choices chance evens out, and all starts end alike, as they do over real variables.
        let scatters = profile.has_choices && profile.form != Form::Implicit;
        self.meets(if scatters { OVER_CHOICES } else { OVER_REALS }, context, agreement)
    }

    /// Whether the run on a problem with links should end.
    pub fn is_enough_with_links(&self, has_choices: bool, context: &Context<'_>, agreement: Agreement) -> bool {
        self.meets(if has_choices { OVER_LINKED_CHOICES } else { OVER_POSITIONS }, context, agreement)
    }

    /// Of the most that a run on a problem with links takes under the usual budget.
    pub fn share_spent_with_links(&self, context: &Context<'_>) -> f64 {
        let evaluations = context.evaluations as f64 / (context.budget as f64).min(USUAL_BUDGET);
        evaluations.max(self.work / OVER_LINKED_CHOICES.most_work)
    }

    fn meets(&self, rule: Rule, context: &Context<'_>, agreement: Agreement) -> bool {
        let allowance = (context.budget as f64 / USUAL_BUDGET).max(1.0);
        let evaluations = context.evaluations as f64;

        let has_tried = context.evaluations >= rule.evaluations && agreement.starts >= rule.starts;
        let may_end = self.work >= rule.work && (has_tried || self.work >= rule.ample_work) && self.record.is_some();
        let has_settled = rule.is_agreed(agreement) && self.work >= rule.work_ratio * self.work_until_gain;
        if may_end && (has_settled || evaluations >= allowance * rule.patience) {
            return true;
        }
        let is_spent = self.work + self.dearest_turn > allowance * rule.most_work
            || evaluations >= allowance * rule.most_evaluations;
        is_spent && (self.record.is_some() || agreement.starts >= STARTS_WHILE_INFEASIBLE)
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
        assert_eq!([0, 3, 100].map(|dissenting| needed(&OVER_CHOICES, dissenting)), [5, 8, 12].map(Some));
        assert_eq!([0, 3, 100].map(|dissenting| needed(&OVER_REALS, dissenting)), [Some(3); 3]);
    }
}
