//! The limits that a design must meet. Each kind is one module that implements [`Limit`], and one line of [`KINDS`].

mod coverage;
mod demand;
mod displacement;
mod frequency;
mod limit;
mod member;
mod rounding;
mod slenderness;
mod span;

use ga_core::{Basis, Sensitivities, Subject};
use truss_fem::{Response, Solution};

use crate::results::Analysis;
use crate::validation::{Draft, Validator};
pub(crate) use coverage::compression_not_covered;
use demand::{Demand, set_bends};
pub(crate) use limit::Trial;
use limit::{Limit, Rows};

/// Reads one kind from the description, and logs its faults. `None` if the model has no such limit.
type Read = fn(&mut Validator<'_>, &Draft) -> Option<Box<dyn Limit>>;

/// In the order of their constraints. That order is public, so a new kind goes at the end.
const KINDS: &[Read] = &[member::read, displacement::read, slenderness::read, frequency::read];

/// The most derivatives kept for one design: 48 MB.
const MOST_SLOPES: usize = 6_000_000;
/// No more limits than variables decide an optimum. Three times as many, and some to spare, cover those that may
/// join them in one step.
const ROWS_PER_VARIABLE: usize = 3;
const SPARE_ROWS: usize = 200;

/// All limits of one model. A clone has its own memory to work in.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    kinds: Vec<Numbered>,
    constraints: usize,
}

/// A kind of limit, with the place of its constraints among all.
#[derive(Debug)]
struct Numbered {
    limit: Box<dyn Limit>,
    constraints: std::ops::Range<usize>,
}

impl Clone for Numbered {
    fn clone(&self) -> Self {
        Self { limit: self.limit.boxed_clone(), constraints: self.constraints.clone() }
    }
}

impl Limits {
    pub fn read(validator: &mut Validator<'_>, draft: &Draft) -> Self {
        let mut limits = Self { kinds: Vec::new(), constraints: 0 };
        for limit in KINDS.iter().filter_map(|read| read(validator, draft)) {
            let first = limits.constraints;
            limits.constraints += limit.constraints();
            limits.kinds.push(Numbered { limit, constraints: first..limits.constraints });
        }
        limits
    }

    pub fn constraints(&self) -> usize {
        self.constraints
    }

    pub fn apply_in(&self, case: usize) -> bool {
        self.kinds.iter().any(|kind| kind.limit.applies_in(case))
    }

    pub fn assumptions(&self) -> impl Iterator<Item = String> {
        self.kinds.iter().flat_map(|kind| kind.limit.assumptions())
    }

    /// Whether [`analyze_further`](Self::analyze_further) does anything. Designs must then be solved one at a time.
    pub fn need_further_analysis(&self) -> bool {
        self.kinds.iter().any(|kind| kind.limit.needs_further_analysis())
    }

    /// Gives every kind its turn, so that none keeps the results of an earlier design, and returns the first failure.
    pub fn analyze_further(&mut self, solution: &mut Solution<'_>) -> Result<(), truss_fem::Error> {
        let mut outcome = Ok(());
        for kind in &mut self.kinds {
            outcome = outcome.and(kind.limit.analyze_further(solution));
        }
        outcome
    }

    #[inline]
    pub fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        for kind in &mut self.kinds {
            kind.limit.evaluate(trial, response, &mut out[kind.constraints.clone()]);
        }
    }

    /// Adds the separable model of the limits near one design.
    pub fn linearize(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        out: &mut Sensitivities,
    ) -> Result<(), truss_fem::Error> {
        self.add_demand_rows(trial, solution, out)?;
        for kind in &self.kinds {
            kind.limit.add_rows(trial, &mut Rows::new(out, kind.constraints.start))?;
        }
        Ok(())
    }

    /// The demands of all kinds share one allowance of derivatives, and one pass of adjoint solves.
    fn add_demand_rows(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        out: &mut Sensitivities,
    ) -> Result<(), truss_fem::Error> {
        let variables = trial.variables.count();
        let allowance = (MOST_SLOPES / variables.max(1)).min(ROWS_PER_VARIABLE * variables + SPARE_ROWS);
        let mut demands: Vec<(usize, Demand)> = Vec::new();
        for (index, kind) in self.kinds.iter_mut().enumerate() {
            let own = kind.limit.demands(trial, &solution.response(), allowance);
            demands.extend(own.into_iter().map(|demand| (index, demand)));
        }
        demands.sort_by(|(_, a), (_, b)| b.urgency.total_cmp(&a.urgency));
        let (urgent, others) = demands.split_at(allowance.min(demands.len()));

        let wanted: Vec<_> = urgent.iter().map(|(_, demand)| (demand.quantity, demand.case)).collect();
        let mut gradients = trial.variables.response_gradients(solution, &wanted)?;
        for ((_, demand), slopes) in urgent.iter().zip(gradients.chunks_mut(variables.max(1))) {
            trial.variables.scale_gradient(slopes, demand.utilization_per_unit, trial.structure);
        }
        set_bends(trial, urgent.iter().map(|(_, demand)| demand).zip(gradients.chunks(variables.max(1))), out);

        let mut add_row = |kind: &Numbered, demand: &Demand, mut slopes: Option<&mut [f64]>| {
            let constraint = kind.constraints.start + demand.constraint;
            let mut row = out.add(Subject::Inequality(constraint), demand.utilization - 1.0);
            row.basis(Basis::Reciprocal);
            kind.limit.add_capacity_terms(trial, demand, &mut row, slopes.as_deref_mut());
            if let Some(slopes) = slopes {
                row.slopes(0, slopes.iter().copied());
            }
        };
        for ((kind, demand), slopes) in urgent.iter().zip(gradients.chunks_mut(variables.max(1))) {
            add_row(&self.kinds[*kind], demand, Some(slopes));
        }
        for (kind, demand) in others.iter().filter(|(_, demand)| demand.is_essential) {
            add_row(&self.kinds[*kind], demand, None);
        }
        Ok(())
    }

    pub fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        for kind in &mut self.kinds {
            kind.limit.report(trial, response, analysis);
        }
    }
}
