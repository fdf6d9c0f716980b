use std::sync::Arc;

use super::response::Response;
use super::results::{Lean, Results};
use crate::linear::Factor;
use crate::model::{Loads, Sections};
use crate::{Error, Truss};

/// One solved design, whose factorisation also gives its sensitivities and frequencies.
#[derive(Debug)]
pub struct Solution<'a>(pub(crate) &'a mut Analysis);

/// The linear analysis of the design at hand, from which every further one starts.
#[derive(Debug)]
pub(crate) struct Analysis {
    pub truss: Truss,
    pub loads: Arc<Loads>,
    pub factor: Factor,
    pub results: Results,
    /// Whether `factor` and `results` belong to one design.
    pub is_solved: bool,
    /// The slack members that `factor` leaves out.
    pub left_out: Vec<usize>,
}

impl Solution<'_> {
    /// The displacements, stresses, forces and reactions.
    #[inline]
    pub fn response(&self) -> Response<'_> {
        self.0.results.response(self.0.truss.geometry(), &self.0.loads)
    }
}

impl Analysis {
    pub fn response(&self, lean: Lean) -> Response<'_> {
        self.results.of_lean(lean).response(self.truss.geometry(), &self.loads)
    }

    pub fn has_ties(&self) -> bool {
        !self.truss.geometry().ties.is_empty()
    }

    /// Makes the factor that of the members that are taut in a case, or of them all.
    pub fn factorize_for(&mut self, case: Option<usize>, lean: Lean) -> Result<(), Error> {
        let response = self.response(lean);
        let is_slack = |&tie: &usize| case.is_some_and(|case| response.is_slack(case, tie));
        let slack: Vec<usize> = response.geometry.ties.iter().copied().filter(is_slack).collect();
        if slack == self.left_out {
            return Ok(());
        }
        let areas = case.map_or_else(|| response.areas.to_vec(), |case| response.taut_areas(case));
        let sections = Sections { areas: &areas, inertias: &self.results.inertias };
        self.left_out = slack;
        let outcome = match self.truss.dimension() {
            2 => self.truss.structure().factorize::<2>(&mut self.factor, sections),
            _ => self.truss.structure().factorize::<3>(&mut self.factor, sections),
        };
        self.is_solved &= outcome.is_ok();
        outcome
    }

    /// Turns consecutive fields of forces, 0 wherever held, into displacements.
    pub fn solve(&self, fields: &mut [f64]) {
        self.truss.structure().solve_many(&self.factor, fields);
    }
}
