use std::ops::Range;

use truss_fem::{Error, Response, Solution};

use super::kinds::KINDS;
use super::limit::{Limit, Worst};
use super::trial::Trial;
use crate::results::Analysis;
use crate::structure::Structure;
use crate::variant::Variant;

/// All limits of one variant. A clone has its own memory to work in.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub(super) kinds: Vec<Numbered>,
    constraints: usize,
}

/// A kind of limit, with the place of its constraints among all.
#[derive(Debug)]
pub(super) struct Numbered {
    pub limit: Box<dyn Limit>,
    pub constraints: Range<usize>,
}

impl Clone for Numbered {
    fn clone(&self) -> Self {
        Self { limit: self.limit.boxed_clone(), constraints: self.constraints.clone() }
    }
}

impl Limits {
    pub fn new(variant: &Variant) -> Self {
        Self::of(KINDS.iter().filter_map(|make| make(variant)))
    }

    pub(super) fn of(kinds: impl Iterator<Item = Box<dyn Limit>>) -> Self {
        let mut limits = Self { kinds: Vec::with_capacity(KINDS.len()), constraints: 0 };
        for limit in kinds {
            let first = limits.constraints;
            limits.constraints += limit.constraints();
            limits.kinds.push(Numbered { limit, constraints: first..limits.constraints });
        }
        limits
    }

    /// The kinds that limit the forces or displacements in any case and pass a test, as they hold to second order.
    pub(super) fn to_second_order(&self, structure: &Structure, is_wanted: impl Fn(&dyn Limit) -> bool) -> Self {
        let applies = |limit: &&dyn Limit| (0..structure.cases.len()).any(|case| limit.applies_in(case));
        let kinds = self.kinds.iter().map(|kind| &*kind.limit).filter(applies).filter(|&limit| is_wanted(limit));
        Self::of(kinds.map(|limit| limit.to_second_order(structure).unwrap_or_else(|| limit.boxed_clone())))
    }

    pub(super) fn worst_in(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<Worst> {
        Worst::of(self.kinds.iter_mut().filter_map(|kind| kind.limit.worst_in(trial, response, case)))
    }

    /// The highest utilisation among the limits on the forces and displacements of each case.
    pub(super) fn highest_in_each_case(&mut self, trial: &Trial<'_>, response: &Response<'_>) -> Vec<f64> {
        let worst = (0..response.cases()).map(|case| self.worst_in(trial, response, case));
        worst.map(|worst| worst.map_or(0.0, |worst| worst.utilization)).collect()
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

    /// Whether any limit applies to the forces or displacements of a case.
    pub fn apply_in(&self, case: usize) -> bool {
        self.kinds.iter().any(|kind| kind.limit.applies_in(case))
    }

    pub fn assumptions(&self, structure: &Structure) -> impl Iterator<Item = String> {
        self.kinds.iter().flat_map(|kind| kind.limit.assumptions(structure))
    }

    /// Whether [`analyze_further`](Self::analyze_further) does anything. Designs must then be solved one at a time.
    pub fn need_further_analysis(&self) -> bool {
        self.kinds.iter().any(|kind| kind.limit.needs_further_analysis())
    }

    /// Gives every kind its turn, so that none keeps the results of an earlier design, and returns the first failure.
    pub fn analyze_further(&mut self, trial: &Trial<'_>, solution: &mut Solution<'_>) -> Result<(), Error> {
        let mut outcome = Ok(());
        for kind in &mut self.kinds {
            outcome = outcome.and(kind.limit.analyze_further(trial, solution));
        }
        outcome
    }

    #[inline]
    pub fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        for kind in &mut self.kinds {
            kind.limit.evaluate(trial, response, &mut out[kind.constraints.clone()]);
        }
    }

    pub fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        for kind in &mut self.kinds {
            kind.limit.report(trial, response, analysis);
        }
    }
}
