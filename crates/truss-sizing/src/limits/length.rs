//! The least length of each member whose length the shape changes.

use steel_checks::Check;
use truss_fem::{Response, Solution};
use truss_io::Description;
use truss_io::rounded;

use super::limit::{Limit, Rows, Trial};
use super::rounding::forgiving_rounding;
use crate::results::{Analysis, LimitResult};
use crate::structure::Structure;
use crate::validation::{Draft, Validator};

/// Of the shortest member as drawn.
const DEFAULT_SHARE: f64 = 0.01;
/// A member gets a row once it is shorter than this share of the longest, or than twice the least length.
const SHORT: f64 = 0.2;

#[derive(Clone, Debug)]
struct LeastLength {
    least: f64,
    members: usize,
    unit: String,
}

/// `None` without shape variables.
pub(crate) fn least_length(description: &Description, structure: &Structure) -> Option<f64> {
    let shortest = || structure.members.iter().map(|member| member.length).fold(f64::INFINITY, f64::min);
    (!description.shape.is_empty()).then(|| description.min_member_length.unwrap_or_else(|| DEFAULT_SHARE * shortest()))
}

pub(super) fn read(validator: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let description = validator.description;
    validator.require_all_positive(
        validator.whole(),
        "the model",
        &[("min_member_length", description.min_member_length)],
    );
    if description.min_member_length.is_some() && description.shape.is_empty() {
        validator.log.warn(validator.whole(), "has a min_member_length, which limits nothing without a shape variable");
    }
    let structure = draft.structure.as_ref()?;
    let least = least_length(description, structure)?;
    Some(Box::new(LeastLength { least, members: structure.members.len(), unit: structure.units.length.clone() }))
}

impl LeastLength {
    /// It is linear in the length, so that a step sees the limit from afar.
    fn utilization(&self, trial: &Trial<'_>, member: usize) -> f64 {
        if trial.variables.shape.rates(member).iter().all(|rate| rate.span == [0.0; 3]) {
            return 0.0;
        }
        forgiving_rounding(2.0 - trial.structure.members[member].length / self.least)
    }
}

impl Limit for LeastLength {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.members
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (member, constraint) in out.iter_mut().enumerate() {
            *constraint = self.utilization(trial, member) - 1.0;
        }
    }

    fn add_rows(
        &mut self,
        trial: &Trial<'_>,
        _: &mut Solution<'_>,
        rows: &mut Rows<'_>,
    ) -> Result<(), truss_fem::Error> {
        let members = &trial.structure.members;
        let short = members.iter().map(|member| SHORT * member.length).fold(2.0 * self.least, f64::max);
        for member in (0..self.members).filter(|&member| members[member].length < short) {
            let mut slopes = vec![0.0; trial.variables.columns()];
            trial.variables.add_length_slopes(member, [-1.0 / self.least, 0.0], &mut slopes);
            rows.add(member, self.utilization(trial, member)).slopes(0, slopes);
        }
        Ok(())
    }

    fn assumptions(&self) -> Vec<String> {
        let least = rounded(self.least);
        vec![format!(
            "The shape may make no member shorter than {least} {}. Point loads and supports move with their nodes.",
            self.unit
        )]
    }

    /// Only a member that is too short gets a line.
    fn report(&mut self, trial: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for member in (0..self.members).filter(|&member| self.utilization(trial, member) > 1.0) {
            let length = trial.structure.members[member].length;
            analysis.limits.push(LimitResult {
                check: Check::MemberLength,
                place: format!("member {}", analysis.members[member].id),
                case: None,
                value: length,
                limit: self.least,
                utilization: self.least / length,
                unit: self.unit.clone(),
                limit_prefix: "≥ ",
            });
        }
    }
}
