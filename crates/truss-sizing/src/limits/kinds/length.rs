//! The least length of each member whose length the shape changes.

use steel_checks::Check;
use truss_fem::{Error, Response, Solution};
use truss_io::rounded;

use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Rows};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, LimitResult};
use crate::structure::{Point, Structure};
use crate::variant::Variant;

/// A member gets a row once it is shorter than this share of the longest, or than twice the least length.
const SHORT: f64 = 0.2;

#[derive(Clone, Debug)]
struct LeastLength {
    least: f64,
    members: usize,
}

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    Some(Box::new(LeastLength { least: variant.requirements.least_length?, members: variant.structure.members.len() }))
}

impl LeastLength {
    /// The utilisation is linear in the length, so that a step sees the limit from afar.
    fn utilization(&self, trial: &Trial<'_>, member: usize) -> f64 {
        if trial.variables.shape.rates(member).iter().all(|rate| rate.span == Point::zeros()) {
            return 0.0;
        }
        forgiving_rounding(2.0 - trial.structure.members[member].length / self.least)
    }
}

impl Evaluate for LeastLength {
    fn constraints(&self) -> usize {
        self.members
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (member, constraint) in out.iter_mut().enumerate() {
            *constraint = self.utilization(trial, member) - 1.0;
        }
    }
}

impl Linearize for LeastLength {
    fn add_rows(&mut self, trial: &Trial<'_>, _: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        let members = &trial.structure.members;
        let short = members.iter().map(|member| SHORT * member.length).fold(2.0 * self.least, f64::max);
        for member in (0..self.members).filter(|&member| members[member].length < short) {
            let mut slopes = vec![0.0; trial.variables.columns()];
            trial.variables.add_length_slopes(member, [-1.0 / self.least, 0.0], &mut slopes);
            rows.add(member, self.utilization(trial, member)).slopes(0, slopes);
        }
        Ok(())
    }
}

impl Report for LeastLength {
    fn assumptions(&self, structure: &Structure) -> Vec<String> {
        let least = rounded(self.least);
        vec![format!(
            "The shape may make no member shorter than {least} {}. Point loads and supports move with their nodes.",
            structure.units.length
        )]
    }

    /// Only a member that is too short gets a line.
    fn report(&mut self, trial: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for member in (0..self.members).filter(|&member| self.utilization(trial, member) > 1.0) {
            let length = trial.structure.members[member].length;
            let place = format!("member {}", analysis.members[member].id);
            let line = LimitResult::at_least(Check::MemberLength, place, length, self.least);
            analysis.limits.push(line.in_unit(&analysis.units.length));
        }
    }
}
