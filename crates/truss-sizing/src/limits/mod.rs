//! The limits that a design must meet. Each kind is one module that implements [`Limit`], and one line of [`KINDS`].

mod angle;
mod blends;
mod buckling;
mod coverage;
mod demand;
mod demands;
mod displacement;
mod distinct_sizes;
mod frequency;
mod joints;
mod large_displacements;
mod lateral;
mod length;
mod limit;
mod member;
mod member_set;
mod rounding;
mod slenderness;
mod span;

use ga_core::{Basis, Sensitivities};
use truss_fem::{Quantity, Response, Solution};

use crate::results::Analysis;
use crate::structure::Structure;
use crate::validation::{Draft, Validator};
pub(crate) use buckling::report_buckling;
pub(crate) use coverage::compression_not_covered;
use demand::{Demand, set_bends, thin_out_tables};
pub(crate) use demands::Demands;
pub(crate) use joints::{Coverage, checks_joints};
use large_displacements::Verification;
pub(crate) use large_displacements::verify_with_large_displacements;
pub(crate) use length::least_length;
pub(crate) use limit::Trial;
use limit::{Limit, Rows, Worst};

/// Reads one kind from the description, and logs its faults. `None` if the model has no such limit.
type Read = fn(&mut Validator<'_>, &Draft) -> Option<Box<dyn Limit>>;

/// In the order of their constraints. That order is public, so a new kind goes at the end.
const KINDS: &[Read] = &[
    member::read,
    displacement::read,
    slenderness::read,
    frequency::read,
    buckling::read,
    joints::read,
    lateral::read,
    length::read,
    angle::read,
    distinct_sizes::read,
];

/// The most derivatives kept for one design: 48 MB.
const MOST_SLOPES: usize = 6_000_000;
/// Likewise the terms in the tables of its rows, which may each have to be worked out.
const MOST_TERMS: usize = 2_000_000;
/// No more limits than variables decide an optimum. Three times as many, and some to spare, cover those that may
/// join them in one step.
const ROWS_PER_VARIABLE: usize = 3;
const SPARE_ROWS: usize = 200;
/// The allowance where a demand takes no derivatives of its own.
const MOST_DEMANDS: usize = 1_000_000;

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
        Self::of(KINDS.iter().filter_map(|read| read(validator, draft)))
    }

    fn of(kinds: impl Iterator<Item = Box<dyn Limit>>) -> Self {
        let mut limits = Self { kinds: Vec::new(), constraints: 0 };
        for limit in kinds {
            let first = limits.constraints;
            limits.constraints += limit.constraints();
            limits.kinds.push(Numbered { limit, constraints: first..limits.constraints });
        }
        limits
    }

    /// These, and after them their verification with large displacements.
    pub fn with_large_displacements(&self, structure: &Structure) -> Self {
        let verification: Box<dyn Limit> = Box::new(Verification::new(self, structure.cases.len()));
        Self::of(self.kinds.iter().map(|kind| kind.limit.boxed_clone()).chain([verification]))
    }

    /// The kinds that limit the forces or displacements in any of so many cases.
    fn on_response(&self, cases: usize) -> Self {
        let kinds = self.kinds.iter().filter(|kind| (0..cases).any(|case| kind.limit.applies_in(case)));
        Self::of(kinds.map(|kind| kind.limit.boxed_clone()))
    }

    fn worst_in(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<Worst> {
        Worst::of(self.kinds.iter_mut().filter_map(|kind| kind.limit.worst_in(trial, response, case)))
    }

    pub fn constraints(&self) -> usize {
        self.constraints
    }

    /// The constraints whose rows lack their slopes by the shape.
    pub fn without_shape_slopes(&self) -> Vec<usize> {
        self.kinds
            .iter()
            .filter(|kind| !kind.limit.has_shape_slopes())
            .flat_map(|kind| kind.constraints.clone())
            .collect()
    }

    pub fn joint_coverage(&self) -> Coverage {
        self.kinds.iter().find_map(|kind| kind.limit.joint_coverage()).unwrap_or_default()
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
        let demands = self.demands(trial, &solution.response());
        let mut gradients = trial.variables.response_gradients(solution, &wanted(trial, &demands))?;
        scale_to_utilizations(trial, &demands, &mut gradients);
        let each_gradient = gradients.chunks(trial.variables.columns().max(1));
        set_bends(trial, demands.iter().map(|(_, demand)| demand).zip(each_gradient), out);
        self.add_demand_rows(trial, &demands, &mut gradients, &mut Rows::new(out, 0));
        self.add_other_rows(trial, solution, out)
    }

    /// Adds the rows of the limits that are no demands, and gives all demands that may matter.
    pub fn linearize_but_for_demands(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        out: &mut Sensitivities,
    ) -> Result<Demands, truss_fem::Error> {
        self.add_other_rows(trial, solution, out)?;
        let list = self.demands_within(MOST_DEMANDS, trial, &solution.response());
        Ok(Demands { limits: self.clone(), list })
    }

    fn add_other_rows(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        out: &mut Sensitivities,
    ) -> Result<(), truss_fem::Error> {
        for kind in &mut self.kinds {
            kind.limit.add_rows(trial, solution, &mut Rows::new(out, kind.constraints.start))?;
        }
        Ok(())
    }

    /// The most urgent first, each with the index of its kind.
    fn demands(&mut self, trial: &Trial<'_>, response: &Response<'_>) -> Vec<(usize, Demand)> {
        let mut demands = self.demands_within(allowance(trial), trial, response);
        demands.sort_by(|(_, a), (_, b)| b.urgency.total_cmp(&a.urgency));
        thin_out_tables(trial, MOST_TERMS, &mut demands);
        demands
    }

    fn demands_within(&mut self, allowance: usize, trial: &Trial<'_>, response: &Response<'_>) -> Vec<(usize, Demand)> {
        let mut demands = Vec::new();
        for (index, kind) in self.kinds.iter_mut().enumerate() {
            let own = kind.limit.demands(trial, response, allowance);
            demands.extend(own.into_iter().map(|demand| (index, demand)));
        }
        demands
    }

    /// `gradients` are those of the utilisations of the first demands. Of the others, only the essential get a row.
    fn add_demand_rows(
        &self,
        trial: &Trial<'_>,
        demands: &[(usize, Demand)],
        gradients: &mut [f64],
        rows: &mut Rows<'_>,
    ) {
        let mut gradients = gradients.chunks_mut(trial.variables.columns().max(1));
        for (kind, demand) in demands {
            let mut slopes = gradients.next();
            if slopes.is_none() && !demand.is_essential {
                continue;
            }
            let kind = &self.kinds[*kind];
            let mut row = rows.add(kind.constraints.start + demand.constraint, demand.utilization);
            row.basis(Basis::Reciprocal);
            kind.limit.add_capacity_terms(trial, demand, &mut row, slopes.as_deref_mut());
            if let Some(slopes) = slopes {
                row.slopes(0, slopes.iter().copied());
            }
        }
    }

    pub fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        for kind in &mut self.kinds {
            kind.limit.report(trial, response, analysis);
        }
    }
}

/// The demands of all kinds share one allowance of derivatives, and one pass of adjoint solves.
fn allowance(trial: &Trial<'_>) -> usize {
    let variables = trial.variables.columns();
    (MOST_SLOPES / variables.max(1)).min(ROWS_PER_VARIABLE * variables + SPARE_ROWS)
}

/// The quantities of the demands that get derivatives.
fn wanted(trial: &Trial<'_>, demands: &[(usize, Demand)]) -> Vec<(Quantity, usize)> {
    demands.iter().take(allowance(trial)).map(|(_, demand)| (demand.quantity, demand.case)).collect()
}

fn scale_to_utilizations(trial: &Trial<'_>, demands: &[(usize, Demand)], gradients: &mut [f64]) {
    for ((_, demand), slopes) in demands.iter().zip(gradients.chunks_mut(trial.variables.columns().max(1))) {
        trial.variables.scale_gradient(slopes, demand.utilization_per_unit, trial.structure);
    }
}
