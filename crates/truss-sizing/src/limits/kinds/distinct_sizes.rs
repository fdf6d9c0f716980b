//! The caps on distinct sizes. A search's designs are repaired to meet them, so they fail only where that cannot be done.

use steel_checks::Check;
use truss_fem::Response;
use truss_io::listed;

use crate::limits::limit::{Evaluate, Limit, Linearize, Report};
use crate::limits::trial::Trial;
use crate::results::{Analysis, LimitResult};
use crate::variables::Cap;
use crate::variant::Variant;

#[derive(Clone, Debug)]
struct DistinctSizes {
    caps: usize,
}

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let caps = variant.variables.caps.len();
    if caps == 0 { None } else { Some(Box::new(DistinctSizes { caps })) }
}

fn sizes_in_use(cap: &Cap, trial: &Trial<'_>) -> usize {
    if trial.candidate.is_relaxed { 0 } else { cap.classes(trial.structure, &trial.candidate.sizes).len() }
}

impl Evaluate for DistinctSizes {
    fn constraints(&self) -> usize {
        self.caps
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (constraint, cap) in out.iter_mut().zip(&trial.variables.caps) {
            *constraint = sizes_in_use(cap, trial) as f64 / cap.count as f64 - 1.0;
        }
    }
}

impl Linearize for DistinctSizes {}

impl Report for DistinctSizes {
    /// Only a cap that is broken gets a line, since one that is just met says nothing of how safe the truss is.
    fn report(&mut self, trial: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for cap in trial.variables.caps.iter().filter(|cap| sizes_in_use(cap, trial) > cap.count) {
            let (value, limit) = (sizes_in_use(cap, trial) as f64, cap.count as f64);
            let names = listed(cap.groups.iter().map(|&group| &trial.structure.groups[group].name));
            analysis.limits.push(LimitResult::at_most(Check::DistinctSizes, format!("groups {names}"), value, limit));
        }
    }
}
