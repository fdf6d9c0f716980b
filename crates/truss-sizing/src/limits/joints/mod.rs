//! The welded joints of a plane truss of hollow sections.
//!
//! Each joint that the rules cover is one constraint, over all strength cases, since it is built with one eccentricity.

mod chords;
mod incurable;
mod results;
mod site;
mod survey;
mod ties;
mod tubes;

use std::sync::Arc;

use steel_checks::Code;
use steel_checks::joint::Mode;
use truss_fem::{Response, Solution};
use truss_io::Description;

use super::limit::{Limit, Rows, Spot, Trial, Worst};
use super::rounding::forgiving_rounding;
use crate::group::{Choice, Group};
use crate::results::Analysis;
use crate::structure::Structure;
use crate::validation::{Draft, Validator};
use site::{Site, SiteForces};
use survey::Uncovered;
use tubes::Tubes;

const WELDED: &str = "welded";
const UNCHECKED: &str = "unchecked";

/// What no design changes.
#[derive(Debug)]
struct Survey {
    /// Those that sizes can make hold, which are the constraints, and then those that none can.
    sites: Vec<Site>,
    curable: usize,
    uncovered: Vec<(usize, Uncovered)>,
    tubes: Tubes,
    cases: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Joints {
    survey: Arc<Survey>,
    /// Memory to work in.
    forces: SiteForces,
}

/// Which joints of one truss are checked.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    /// Their nodes, in ascending order.
    pub checked: Vec<usize>,
    /// Whether any other is left out only for its angles, which another shape may mend.
    pub has_acute: bool,
}

fn states(description: &Description, word: &str) -> bool {
    description.joints.as_ref().is_some_and(|kind| kind.trim().eq_ignore_ascii_case(word))
}

/// Whether any shape or layout of a model may have a joint that is checked.
pub(crate) fn checks_joints(description: &Description, structure: &Structure) -> bool {
    let offers_tubes = |group: &Group| {
        let is_tube = |choice: &Choice| choice.section.as_ref().is_some_and(|section| section.finish().is_some());
        group.checks.code() == Some(Code::EN1993) && group.choices().iter().any(is_tube)
    };
    let is_covered = structure.truss.dimension() == 2 && structure.groups.iter().any(offers_tubes);
    states(description, WELDED) || description.joints.is_none() && is_covered
}

pub(super) fn read(validator: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let description = validator.description;
    if let Some(kind) =
        description.joints.as_ref().filter(|_| !states(description, WELDED) && !states(description, UNCHECKED))
    {
        let message = format!("has the joints {kind:?}, but they must be {WELDED:?} or {UNCHECKED:?}");
        validator.log.fault(validator.whole(), message);
    }
    let structure = draft.structure.as_ref().filter(|structure| checks_joints(description, structure))?;
    let tubes = Tubes::new(structure);
    let (sites, uncovered) = survey::find_joints(description, structure, &tubes, validator.required_joints);
    if sites.is_empty() && uncovered.iter().all(|&(_, why)| why != Uncovered::Acute) {
        if !states(description, WELDED) {
            return None;
        }
        if structure.overlapping_groups.is_empty() {
            let inner = uncovered.iter().find(|(_, why)| !matches!(why, Uncovered::Bearing | Uncovered::Knee));
            let cause =
                inner.or(uncovered.first()).map(|(_, why)| format!("; for one, {}", why.cause())).unwrap_or_default();
            validator
                .log
                .warn(validator.whole(), format!("has welded joints, but the rules cover none of them{cause}"));
        }
    }
    // Another shape or layout may cure what no sizes can.
    let (mut sites, hopeless) =
        if validator.may_change_truss() { (sites, Vec::new()) } else { incurable::set_aside(validator, sites, &tubes) };
    let curable = sites.len();
    sites.extend(hopeless);
    let survey = Survey { sites, curable, uncovered, tubes, cases: structure.strength_cases().collect() };
    Some(Box::new(Joints { survey: Arc::new(survey), forces: SiteForces::default() }))
}

impl Limit for Joints {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.survey.curable
    }

    fn has_shape_slopes(&self) -> bool {
        false
    }

    fn joint_coverage(&self) -> Option<Coverage> {
        let Survey { sites, curable, uncovered, .. } = &*self.survey;
        let checked = sites[..*curable].iter().map(|site| site.node).collect();
        Some(Coverage { checked, has_acute: uncovered.iter().any(|&(_, why)| why == Uncovered::Acute) })
    }

    fn applies_in(&self, case: usize) -> bool {
        self.survey.cases.contains(&case)
    }

    /// The range does not count here. A member without force gets a slight one as the truss deflects, whose sign would
    /// change the class that it needs.
    fn worst_in(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<Worst> {
        if !self.applies_in(case) {
            return None;
        }
        let mut worst = None;
        for site in &self.survey.sites {
            self.forces.fill(site, &[case], response, trial.structure);
            site.read(
                &self.survey.tubes,
                |group| trial.candidate.sizes[group].choice,
                &self.forces,
                |reading| {
                    let design = reading.joint.design(reading.forces);
                    let own = Worst { spot: Spot::Joint(site.node), utilization: design.utilization };
                    worst = Worst::of(worst.into_iter().chain((design.mode != Mode::OutOfRange).then_some(own)));
                },
            );
        }
        worst
    }

    fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        let Survey { sites, tubes, cases, .. } = &*self.survey;
        for (constraint, site) in out.iter_mut().zip(sites) {
            self.forces.fill(site, cases, response, trial.structure);
            let utilization = site.utilization(tubes, |group| trial.candidate.sizes[group].choice, &self.forces);
            *constraint = forgiving_rounding(utilization) - 1.0;
        }
    }

    fn add_rows(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        rows: &mut Rows<'_>,
    ) -> Result<(), truss_fem::Error> {
        for tie in ties::of(&self.survey, trial, &solution.response()) {
            rows.add_coupling(tie);
        }
        Ok(())
    }

    fn assumptions(&self) -> Vec<String> {
        vec![
            "The joints are checked to chapter 7 of EN 1993-1-8:2005 with AC:2009. Each brace is welded all round, with \
             welds as strong as its wall, and keeps its angle when its joint has an eccentricity."
                .into(),
            "A point load at a joint is taken to pass through the chord, as in an X joint, which is the safe side.".into(),
        ]
    }

    fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        analysis.joints = results::all(&self.survey, trial, response, analysis);
    }
}
