//! The separable model of all limits near one design.

use ga_core::{Basis, Sensitivities};
use truss_fem::{Error, Quantity, Response, Solution};

use super::all::Limits;
use super::demand::{Demand, set_bends, thin_out_tables};
use super::limit::Rows;
use super::trial::Trial;

/// The most derivatives kept for one design: 48 MB.
const MOST_SLOPES: usize = 6_000_000;
/// The most terms in the tables of its rows, which may each have to be worked out.
const MOST_TERMS: usize = 2_000_000;
/// No more limits than variables decide an optimum. Three times as many, and some to spare, cover those that may
/// join them in one step.
const ROWS_PER_VARIABLE: usize = 3;
const SPARE_ROWS: usize = 200;

impl Limits {
    /// Adds the separable model of the limits near one design.
    pub fn linearize(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        out: &mut Sensitivities,
    ) -> Result<(), Error> {
        let demands = self.demands(trial, &solution.response());
        let mut gradients = trial.variables.response_gradients(solution, &wanted(trial, &demands))?;
        scale_to_utilizations(trial, &demands, &mut gradients);
        let each_gradient = gradients.chunks(trial.variables.columns().max(1));
        set_bends(trial, demands.iter().map(|(_, demand)| demand).zip(each_gradient), out);
        self.add_demand_rows(trial, &demands, &mut gradients, &mut Rows::new(out, 0));
        self.add_other_rows(trial, solution, out)
    }

    pub(super) fn add_other_rows(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        out: &mut Sensitivities,
    ) -> Result<(), Error> {
        for kind in &mut self.kinds {
            kind.limit.add_rows(trial, solution, &mut Rows::new(out, kind.constraints.start))?;
        }
        Ok(())
    }

    /// The demands that may matter, the most urgent first, each with the index of its kind.
    pub(super) fn demands(&mut self, trial: &Trial<'_>, response: &Response<'_>) -> Vec<(usize, Demand)> {
        let mut demands = self.demands_within(allowance(trial), trial, response);
        demands.sort_by(|(_, a), (_, b)| b.urgency.total_cmp(&a.urgency));
        thin_out_tables(trial, MOST_TERMS, &mut demands);
        demands
    }

    pub(super) fn demands_within(
        &mut self,
        allowance: usize,
        trial: &Trial<'_>,
        response: &Response<'_>,
    ) -> Vec<(usize, Demand)> {
        let mut demands = Vec::new();
        for (index, kind) in self.kinds.iter_mut().enumerate() {
            let own = kind.limit.demands(trial, response, allowance);
            demands.extend(own.into_iter().map(|demand| (index, demand)));
        }
        demands
    }

    /// `gradients` are those of the utilisations of the first demands. Of the others, only the essential get a row.
    pub(super) fn add_demand_rows(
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
}

/// The demands of all kinds share one allowance of derivatives, and one pass of adjoint solves.
fn allowance(trial: &Trial<'_>) -> usize {
    let variables = trial.variables.columns();
    (MOST_SLOPES / variables.max(1)).min(ROWS_PER_VARIABLE * variables + SPARE_ROWS)
}

/// The quantities of the demands that get derivatives.
pub(super) fn wanted(trial: &Trial<'_>, demands: &[(usize, Demand)]) -> Vec<(Quantity, usize)> {
    demands.iter().take(allowance(trial)).map(|(_, demand)| (demand.quantity, demand.case)).collect()
}

pub(super) fn scale_to_utilizations(trial: &Trial<'_>, demands: &[(usize, Demand)], gradients: &mut [f64]) {
    for ((_, demand), slopes) in demands.iter().zip(gradients.chunks_mut(trial.variables.columns().max(1))) {
        trial.variables.scale_gradient(slopes, demand.utilization_per_unit, trial.structure);
    }
}
