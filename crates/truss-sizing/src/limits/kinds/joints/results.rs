//! Each joint's results, with its governing check worked out.

use steel_checks::joint::Mode;
use truss_fem::Response;

use crate::joints::{NOT_HOLLOW, Part, Reading, Site, SiteForces, Survey, Uncovered};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, JointMember, JointResult, WorkedStep};
use crate::structure::{Spoke, Structure};

/// In the order of the nodes.
pub(super) fn all(
    survey: &Survey,
    trial: &Trial<'_>,
    response: &Response<'_>,
    analysis: &Analysis,
) -> Vec<JointResult> {
    let reporter = Reporter { survey, trial, analysis };
    let mut forces = SiteForces::default();
    let mut results: Vec<_> =
        survey.uncovered.iter().filter_map(|&(node, why)| Some((node, reporter.uncovered(node, why)?))).collect();
    for site in &survey.sites {
        forces.fill(site, &survey.cases, response, trial.structure);
        results.push((site.node, reporter.checked(site, &forces)));
    }
    results.sort_by_key(|&(node, _)| node);
    results.into_iter().map(|(_, result)| result).collect()
}

struct Reporter<'a> {
    survey: &'a Survey,
    trial: &'a Trial<'a>,
    analysis: &'a Analysis,
}

impl Reporter<'_> {
    fn choice(&self, group: usize) -> Option<usize> {
        self.trial.candidate.sizes[group].choice()
    }

    /// `None` for a splice of two groups that have come to one section.
    fn uncovered(&self, node: usize, why: Uncovered) -> Option<JointResult> {
        if why == Uncovered::Splice {
            let Structure { members, spokes, .. } = self.trial.structure;
            let tube = |spoke: &Spoke| self.survey.tubes.get(spoke.member, self.choice(members[spoke.member].group)?);
            let tubes: Vec<_> = spokes[node].iter().map(tube).collect();
            if matches!(tubes[..], [Some(behind), Some(ahead)] if behind.is_same_section(&ahead)) {
                return None;
            }
        }
        let result = JointResult::new(self.analysis.nodes[node].id.clone(), why.kind());
        Some(JointResult { own_design: Some(why.cause().into()), ..result })
    }

    fn checked(&self, site: &Site, forces: &SiteForces) -> JointResult {
        let mut readings = Vec::new();
        let mut is_splice = false;
        site.read(
            &self.survey.tubes,
            |group| self.choice(group),
            forces,
            |reading| {
                is_splice = reading.is_splice;
                readings.push(self.of_reading(site, &reading));
            },
        );
        let worst =
            readings.into_iter().reduce(|worst, next| if next.utilization > worst.utilization { next } else { worst });
        let mut result = worst.unwrap_or_else(|| JointResult {
            mode: Some(Mode::OutOfRange),
            utilization: Some(NOT_HOLLOW),
            broken_rule: Some("every member is a hollow section".into()),
            ..JointResult::new(self.analysis.nodes[site.node].id.clone(), "other")
        });
        let caveat = match site.chord {
            [None, _] => "the chord ends here, and must run on or be capped",
            _ if site.is_kinked => Uncovered::Kink.cause(),
            _ if is_splice => "the chord changes its section, and must be spliced clear of the braces",
            _ => return result,
        };
        result.own_design = Some(caveat.into());
        result.if_running_on = result.utilization;
        result.utilization.take_if(|utilization| *utilization <= 1.0);
        result
    }

    fn of_reading(&self, site: &Site, reading: &Reading<'_>) -> JointResult {
        let Analysis { nodes, members, groups, cases, .. } = self.analysis;
        let design = reading.joint.design(reading.forces);
        let checks = reading.forces.get(design.case).map(|forces| reading.joint.checks(design.eccentricity, forces));
        // Out of range no resistance holds, so a broken rule is what counts.
        let rank = |check: &steel_checks::joint::JointCheck| (check.broken_rule.is_some(), check.utilization);
        let governing =
            checks.into_iter().flatten().reduce(|worst, next| if rank(&next) > rank(&worst) { next } else { worst });
        let governing = governing.as_ref();

        let member = |part: Part, angle, is_on_top| JointMember {
            id: members[part.member].id.clone(),
            section: groups[part.group].section.clone().unwrap_or_default(),
            finish: groups[part.group].finish.unwrap_or_default(),
            depth: self
                .choice(part.group)
                .and_then(|choice| self.survey.tubes.get(part.member, choice))
                .map_or(0.0, |tube| tube.height()),
            angle,
            is_on_top,
        };
        let top = design.overlap.map(|(top, _)| top);
        let braces =
            site.braces.iter().enumerate().map(|(index, &(part, angle))| member(part, angle, top == Some(index)));
        let steps = governing.iter().flat_map(|check| &check.working);
        JointResult {
            eccentricity: Some(design.eccentricity + 0.0),
            gap: design.gap,
            overlap: design.overlap.map(|(_, share)| share),
            weld_hidden_seam: design.needs_hidden_weld,
            mode: Some(governing.map_or(design.mode, |check| check.mode)),
            case: self.survey.cases.get(design.case).map(|&case| cases[case].name.clone()),
            utilization: Some(forgiving_rounding(design.utilization)),
            broken_rule: governing.and_then(|check| check.broken_rule).map(String::from),
            chord: Some(member(reading.chord, 0.0, false)),
            braces: braces.collect(),
            governing_brace: governing
                .and_then(|check| check.brace)
                .map(|brace| members[site.braces[brace].0.member].id.clone()),
            working: steps.map(|step| WorkedStep::of_step(step, self.trial.structure)).collect(),
            ..JointResult::new(nodes[site.node].id.clone(), design.joint_type.name())
        }
    }
}
