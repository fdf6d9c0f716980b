//! The caps on distinct sizes. A search's designs are mended to meet them, so they fail only where that cannot be done.

use steel_checks::Check;
use truss_fem::Response;
use truss_io::listed;

use super::limit::{Limit, Trial};
use crate::results::{Analysis, LimitResult};
use crate::validation::{Draft, Validator};
use crate::variables::Cap;

#[derive(Clone, Debug)]
struct DistinctSizes {
    caps: usize,
}

pub(super) fn read(_: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    if draft.caps.is_empty() { None } else { Some(Box::new(DistinctSizes { caps: draft.caps.len() })) }
}

fn sizes_in_use(cap: &Cap, trial: &Trial<'_>) -> usize {
    if trial.candidate.is_relaxed { 0 } else { cap.classes(trial.structure, &trial.candidate.sizes).len() }
}

impl Limit for DistinctSizes {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.caps
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (constraint, cap) in out.iter_mut().zip(&trial.variables.caps) {
            *constraint = sizes_in_use(cap, trial) as f64 / cap.count as f64 - 1.0;
        }
    }

    /// Only a cap that is broken gets a line, since one that is just met says nothing of how safe the truss is.
    fn report(&mut self, trial: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for cap in trial.variables.caps.iter().filter(|cap| sizes_in_use(cap, trial) > cap.count) {
            let (value, limit) = (sizes_in_use(cap, trial) as f64, cap.count as f64);
            analysis.limits.push(LimitResult {
                check: Check::DistinctSizes,
                place: format!(
                    "groups {}",
                    listed(cap.groups.iter().map(|&group| &trial.structure.groups[group].name))
                ),
                case: None,
                value,
                limit,
                utilization: value / limit,
                unit: String::new(),
                limit_prefix: "≤ ",
            });
        }
    }
}
