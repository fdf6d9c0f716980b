//! The welded joints of a plane truss of hollow sections.
//!
//! Each joint that the rules cover is one constraint, over all strength cases, since it is built with one eccentricity.

mod incurable;
mod results;
mod site;
mod survey;
mod ties;
mod tubes;

use std::sync::Arc;

use truss_fem::{Response, Solution};

use super::limit::{Limit, Rows, Trial};
use super::rounding::forgiving_rounding;
use crate::results::Analysis;
use crate::validation::{Draft, Validator};
use site::{Site, SiteForces};
use survey::Uncovered;
use tubes::Tubes;

const WELDED: &str = "welded";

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

pub(super) fn read(validator: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let description = validator.description;
    let kind = description.joints.as_ref()?;
    if !kind.trim().eq_ignore_ascii_case(WELDED) {
        let message = format!("has the joints {kind:?}, but only {WELDED:?} ones can be checked");
        validator.log.fault(validator.whole(), message);
        return None;
    }
    let structure = draft.structure.as_ref()?;
    if validator.dimension == 2 && !structure.groups.iter().any(|group| group.is_chord) {
        validator.log.fault(validator.whole(), "has welded joints, so the groups of its chords need chord: true");
        return None;
    }
    let tubes = Tubes::new(structure);
    let (sites, uncovered) = survey::find_joints(description, structure, &tubes);
    if sites.is_empty() && structure.rivals.is_empty() {
        let inner = uncovered.iter().find(|(_, why)| !matches!(why, Uncovered::Bearing | Uncovered::Knee));
        let cause =
            inner.or(uncovered.first()).map(|(_, why)| format!("; for one, {}", why.cause())).unwrap_or_default();
        validator.log.warn(validator.whole(), format!("has welded joints, but the rules cover none of them{cause}"));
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

    fn checked_joints(&self) -> Vec<usize> {
        self.survey.sites[..self.survey.curable].iter().map(|site| site.node).collect()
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
            rows.add_tie(tie);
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
