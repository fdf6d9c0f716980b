//! The demands on one design, for a solver that takes products in place of their derivatives.

use ga_core::structured;
use truss_fem::Quantity;

use super::demand::Demand;
use super::{Limits, Trial};

#[derive(Debug)]
pub(crate) struct Demands {
    pub(super) limits: Limits,
    /// Each with the index of its kind.
    pub(super) list: Vec<(usize, Demand)>,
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
