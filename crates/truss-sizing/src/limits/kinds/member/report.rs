//! Each member's utilisation in a final design, and each group's governing check worked out.

use steel_checks::{BeamForces, Check, MemberForces, Utilization};
use truss_fem::Response;

use super::strength::MemberStrength;
use crate::limits::limit::Report;
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, Governing, WorkedStep};
use crate::structure::Structure;

impl Report for MemberStrength {
    fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        for case in self.cases.clone() {
            let results = &mut analysis.cases[case].members;
            for (result, utilization) in results.iter_mut().zip(self.utilizations_in(trial, response, case)) {
                // Adding 0 turns −0 into 0.
                result.utilization = utilization + 0.0;
                result.is_checked |= utilization > 0.0;
            }
        }
        for (index, group) in trial.structure.groups.iter().enumerate() {
            if let Some(worst) = worst_member(analysis, &group.members) {
                analysis.groups[index].utilization = worst.utilization;
                analysis.groups[index].is_checked = true;
                let (member, case) =
                    (analysis.members[worst.member].id.clone(), analysis.cases[worst.case].name.clone());
                let worked = self.work_out(trial, response, worst);
                analysis.groups[index].governing =
                    worked.map(|(check, working)| Governing { check, member, case: Some(case), working });
            }
        }
    }
}

#[derive(Clone, Copy)]
struct WorstMember {
    case: usize,
    member: usize,
    utilization: f64,
}

/// The first of the most utilised, unless none is utilised at all.
fn worst_member(analysis: &Analysis, members: &[usize]) -> Option<WorstMember> {
    let mut worst: Option<WorstMember> = None;
    for (case, results) in analysis.cases.iter().enumerate() {
        for &member in members {
            let utilization = results.members[member].utilization;
            if utilization > worst.map_or(0.0, |worst| worst.utilization) {
                worst = Some(WorstMember { case, member, utilization });
            }
        }
    }
    worst
}

impl MemberStrength {
    /// The check that gives a member its utilisation, line by line.
    fn work_out(
        &self,
        trial: &Trial<'_>,
        response: &Response<'_>,
        worst: WorstMember,
    ) -> Option<(Check, Vec<WorkedStep>)> {
        let structure @ Structure { units, scales, groups, .. } = trial.structure;
        let set = &self.sets[self.set_of_member[worst.member]];
        let (group, size) = (&groups[set.group], trial.candidate.sizes[set.group]);
        let (member, cross_section) = (set.resistances(trial, size).member, group.cross_section(size));
        let loaded = self.loaded(structure, response, worst.case, worst.member);
        let mut stations = Vec::new();
        let verdict = set.is_loaded.then(|| self.judge(trial, set).verdict(&loaded, &mut stations));

        let force = verdict.map_or(loaded.diagram.mean_force, |verdict| verdict.force);
        let varies = stations.iter().any(|forces| forces.axial != stations[0].axial);
        let force_step =
            WorkedStep::new(if varies { "axial force N, at its worst" } else { "axial force N" }, force, &units.force);
        let is_by_bending = verdict.is_some_and(|verdict| verdict.is_by_bending);
        let checked = if is_by_bending {
            let diagrams = loaded.for_checks(1.0 / scales.stress, &mut stations);
            let forces = BeamForces { stations: &stations, diagrams };
            group.checks.beam_utilization(cross_section, member.lengths(), member.flange, &forces).map(Some)
        } else {
            group.checks.utilization(cross_section, member.lengths(), MemberForces::axial(force / scales.stress))
        };
        let Ok(utilization) = checked else { return Some((Check::NotCovered, vec![force_step])) };
        let Utilization { check, value, working, .. } = utilization?;
        let mut working = WorkedStep::of_check(cross_section.area(), &working, structure);
        if !is_by_bending {
            working
                .extend([force_step, WorkedStep::ratio("utilisation = |N| / resistance", forgiving_rounding(value))]);
        }
        Some((check, working))
    }
}
