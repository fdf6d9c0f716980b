//! The demands on one design, for a solver that takes products in place of their derivatives.

use ga_core::{Sensitivities, structured};
use truss_fem::{Quantity, Solution};

use super::all::Limits;
use super::demand::Demand;
use super::trial::Trial;

/// The allowance where a demand takes no derivatives of its own.
const MOST_DEMANDS: usize = 1_000_000;

#[derive(Debug)]
pub(crate) struct Demands {
    limits: Limits,
    /// Each demand, with the index of its kind of limit.
    list: Vec<(usize, Demand)>,
}

impl Limits {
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
}

impl Demands {
    pub fn quantities(&self) -> Vec<(Quantity, usize)> {
        self.list.iter().map(|(_, demand)| (demand.quantity, demand.case)).collect()
    }

    pub fn utilizations_per_unit(&self) -> impl Iterator<Item = f64> {
        self.list.iter().map(|(_, demand)| demand.utilization_per_unit)
    }

    pub fn describe(&self, trial: &Trial<'_>) -> Vec<structured::Demand> {
        let describe = |(kind, demand): &(usize, Demand)| {
            let kind = &self.limits.kinds[*kind];
            structured::Demand {
                constraint: kind.constraints.start + demand.constraint,
                is_negative: demand.utilization_per_unit < 0.0,
                utilization: demand.utilization,
                capacity: kind.limit.capacity(trial, demand),
            }
        };
        self.list.iter().map(describe).collect()
    }

    pub fn capacity_ratios(&self, trial: &Trial<'_>, index: usize, choices: &[usize]) -> Vec<f64> {
        let Some((kind, demand)) = self.list.get(index) else { return Vec::new() };
        self.limits.kinds[*kind].limit.capacity_ratios(trial, demand, choices)
    }
}
