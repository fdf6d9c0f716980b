//! `K L / r` of the longest member of each group that limits it. No load changes it.

use ga_core::Basis;
use steel_checks::{Check, CrossSection};
use truss_fem::{Response, Solution};

use super::limit::{Limit, Rows, Trial, logarithmic_slope};
use super::rounding::forgiving_rounding;
use crate::group::Group;
use crate::results::{Analysis, Governing, WorkedStep};
use crate::validation::{Draft, Validator};

#[derive(Clone, Debug)]
struct Slenderness {
    limited: Vec<LimitedGroup>,
}

#[derive(Clone, Copy, Debug)]
struct LimitedGroup {
    group: usize,
    limit: f64,
}

pub(super) fn read(_: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let groups = draft.structure.as_ref()?.groups.iter().enumerate();
    let limited: Vec<_> = groups
        .filter_map(|(index, group)| Some(LimitedGroup { group: index, limit: group.checks.max_slenderness()? }))
        .collect();
    if limited.is_empty() { None } else { Some(Box::new(Slenderness { limited })) }
}

impl LimitedGroup {
    #[inline]
    fn utilization_with(self, group: &Group, cross_section: CrossSection<'_>) -> f64 {
        if group.members.is_empty() {
            return 0.0;
        }
        // A slenderness that cannot be worked out must fail.
        let slenderness = group.checks.slenderness(cross_section, group.longest_lengths()).unwrap_or(f64::INFINITY);
        forgiving_rounding(slenderness / self.limit)
    }

    #[inline]
    fn utilization(self, trial: &Trial<'_>) -> f64 {
        let group = &trial.structure.groups[self.group];
        self.utilization_with(group, group.cross_section(trial.candidate.sizes[self.group]))
    }

    fn governing(self, trial: &Trial<'_>, analysis: &Analysis) -> Option<Governing> {
        let group = &trial.structure.groups[self.group];
        let size = trial.candidate.sizes[self.group];
        let (cross_section, members) = (group.cross_section(size), &trial.structure.members);
        let slenderness = |member: usize| group.checks.slenderness(cross_section, members[member].lengths()).ok();
        let greatest = group.checks.slenderness(cross_section, group.longest_lengths()).ok();
        let &worst = group.members.iter().find(|&&member| slenderness(member) >= greatest).or(group.members.first())?;
        let steps = group.checks.slenderness_working(cross_section, group.longest_lengths()).ok()?;
        let mut working = WorkedStep::of_check(size.area, &steps, trial.structure);
        working.push(WorkedStep::ratio("limit", self.limit));
        working.push(WorkedStep::ratio("utilisation = s / limit", self.utilization(trial)));
        Some(Governing { check: Check::Slenderness, member: analysis.members[worst].id.clone(), case: None, working })
    }
}

impl Limit for Slenderness {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.limited.len()
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (constraint, limited) in out.iter_mut().zip(&self.limited) {
            *constraint = limited.utilization(trial) - 1.0;
        }
    }

    fn add_rows(
        &mut self,
        trial: &Trial<'_>,
        _: &mut Solution<'_>,
        rows: &mut Rows<'_>,
    ) -> Result<(), truss_fem::Error> {
        for (constraint, limited) in self.limited.iter().enumerate() {
            let present = limited.utilization(trial);
            let mut row = rows.add(constraint, present);
            let Some(variable) = trial.variables.of_group(limited.group) else { continue };
            let group = &trial.structure.groups[limited.group];
            let size = trial.candidate.sizes[limited.group];
            if size.choice.is_some() {
                let each = group.choices().iter().map(|choice| limited.utilization_with(group, choice.cross_section()));
                row.table(variable, each.map(|utilization| utilization - present));
            } else {
                let at_area = |area| limited.utilization_with(group, CrossSection::Area(area));
                row.basis(Basis::Reciprocal).slopes(variable, [present * logarithmic_slope(size.area, at_area)]);
            }
        }
        Ok(())
    }

    fn report(&mut self, trial: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for limited in &self.limited {
            let utilization = limited.utilization(trial);
            if utilization > analysis.groups[limited.group].utilization {
                analysis.groups[limited.group].utilization = utilization;
                analysis.groups[limited.group].governing = limited.governing(trial, analysis);
            }
        }
    }
}
