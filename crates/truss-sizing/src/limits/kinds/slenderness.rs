//! `K L / r` of the longest member of each group that limits it. No load changes it.

use ga_core::Basis;
use steel_checks::{Check, CrossSection, Lengths};
use truss_fem::{Error, Response, Solution};

use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Rows, logarithmic_slope};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, Governing, WorkedStep};
use crate::structure::{Group, Size};
use crate::variant::Variant;

/// Where the shape changes, a member may become the longest of its group if it is within this share of that.
const NEARLY_LONGEST: f64 = 0.8;
const MOST_ROWS_OF_A_GROUP: usize = 8;

#[derive(Clone, Debug)]
struct Slenderness {
    limited: Vec<LimitedGroup>,
}

#[derive(Clone, Copy, Debug)]
struct LimitedGroup {
    group: usize,
    limit: f64,
}

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let groups = variant.structure.groups.iter().enumerate();
    let limited: Vec<_> = groups
        .filter_map(|(index, group)| Some(LimitedGroup { group: index, limit: group.checks.max_slenderness()? }))
        .collect();
    if limited.is_empty() { None } else { Some(Box::new(Slenderness { limited })) }
}

impl LimitedGroup {
    #[inline]
    fn utilization_with(self, group: &Group, cross_section: CrossSection<'_>, lengths: Lengths) -> f64 {
        // A slenderness that cannot be worked out must fail.
        forgiving_rounding(group.checks.slenderness(cross_section, lengths).unwrap_or(f64::INFINITY) / self.limit)
    }

    #[inline]
    fn utilization(self, trial: &Trial<'_>) -> f64 {
        let group = &trial.structure.groups[self.group];
        if group.members.is_empty() {
            return 0.0;
        }
        self.utilization_with(group, group.cross_section(trial.candidate.sizes[self.group]), group.longest_lengths())
    }

    /// The lengths that get a row: the greatest, or those of each member that the shape may make the longest.
    fn critical_lengths(self, trial: &Trial<'_>) -> Vec<(Lengths, Option<usize>)> {
        let (group, all) = (&trial.structure.groups[self.group], &trial.structure.members);
        let rates = |member: usize| trial.variables.shape.rates(member);
        if group.members.iter().all(|&member| rates(member).is_empty()) {
            return Vec::from_iter(group.members.first().map(|_| (group.longest_lengths(), None)));
        }
        let share = |member: usize| {
            (all[member].bay_length / group.longest[0]).max(all[member].lateral_length / group.longest[1])
        };
        let mut members: Vec<usize> =
            group.members.iter().copied().filter(|&member| share(member) > NEARLY_LONGEST).collect();
        members.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
        let of_lengths = |member: usize| rates(member).iter().map(|rate| (rate.variable, rate.lengths));
        members.dedup_by(|a, b| all[*a].lengths() == all[*b].lengths() && of_lengths(*a).eq(of_lengths(*b)));
        members.into_iter().take(MOST_ROWS_OF_A_GROUP).map(|member| (all[member].lengths(), Some(member))).collect()
    }

    fn add_row(
        self,
        constraint: usize,
        lengths: Lengths,
        member: Option<usize>,
        trial: &Trial<'_>,
        rows: &mut Rows<'_>,
    ) {
        let (group, size) = (&trial.structure.groups[self.group], trial.candidate.sizes[self.group]);
        let over = |lengths| self.utilization_with(group, group.cross_section(size), lengths);
        let present = over(lengths);
        let mut row = rows.add(constraint, present);
        let mut by_area = None;
        match (trial.variables.of_group(self.group), size) {
            (Some(variable), Size::Listed(_)) => {
                let each =
                    group.choices().iter().map(|choice| self.utilization_with(group, choice.cross_section(), lengths));
                row.table(variable, each.map(|utilization| utilization - present));
            }
            (Some(variable), Size::Area(area)) => {
                let at_area = |area| self.utilization_with(group, CrossSection::Area(area), lengths);
                let slope = present * logarithmic_slope(area, at_area);
                row.basis(Basis::Reciprocal).slopes(variable, [slope]);
                by_area = Some((variable, slope));
            }
            (None, _) | (_, Size::Removed) => {}
        }
        if let Some(member) = member {
            let mut slopes = vec![0.0; trial.variables.columns()];
            if let Some((variable, slope)) = by_area {
                slopes[variable] = slope;
            }
            trial.variables.add_slopes_through_lengths(
                trial.structure,
                member,
                |factors| over(trial.structure.members[member].lengths_times(factors)),
                &mut slopes,
            );
            row.slopes(0, slopes);
        }
    }

    fn governing(self, trial: &Trial<'_>, analysis: &Analysis) -> Option<Governing> {
        let group = &trial.structure.groups[self.group];
        let size = trial.candidate.sizes[self.group];
        let (cross_section, members) = (group.cross_section(size), &trial.structure.members);
        let slenderness = |member: usize| group.checks.slenderness(cross_section, members[member].lengths()).ok();
        let greatest = group.checks.slenderness(cross_section, group.longest_lengths()).ok();
        let &worst = group.members.iter().find(|&&member| slenderness(member) >= greatest).or(group.members.first())?;
        let steps = group.checks.slenderness_working(cross_section, group.longest_lengths()).ok()?;
        let mut working = WorkedStep::of_check(cross_section.area(), &steps, trial.structure);
        working.push(WorkedStep::ratio("limit", self.limit));
        working.push(WorkedStep::ratio("utilisation = s / limit", self.utilization(trial)));
        Some(Governing { check: Check::Slenderness, member: analysis.members[worst].id.clone(), case: None, working })
    }
}

impl Evaluate for Slenderness {
    fn constraints(&self) -> usize {
        self.limited.len()
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (constraint, limited) in out.iter_mut().zip(&self.limited) {
            *constraint = limited.utilization(trial) - 1.0;
        }
    }
}

impl Linearize for Slenderness {
    fn add_rows(&mut self, trial: &Trial<'_>, _: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        for (constraint, limited) in self.limited.iter().enumerate() {
            for (lengths, member) in limited.critical_lengths(trial) {
                limited.add_row(constraint, lengths, member, trial, rows);
            }
        }
        Ok(())
    }
}

impl Report for Slenderness {
    fn report(&mut self, trial: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for limited in &self.limited {
            let utilization = limited.utilization(trial);
            if utilization > analysis.groups[limited.group].utilization {
                analysis.groups[limited.group].utilization = utilization;
                analysis.groups[limited.group].is_checked = true;
                analysis.groups[limited.group].governing = limited.governing(trial, analysis);
            }
        }
    }
}
