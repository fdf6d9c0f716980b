use std::sync::Arc;

use steel_checks::joint::Mode;
use truss_fem::{Error, Response, Solution};

use super::{couplings, results};
use crate::joints::{SiteForces, Survey};
use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Rows, Spot, Worst};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::Analysis;
use crate::structure::Structure;
use crate::variant::Variant;

#[derive(Clone, Debug)]
struct Joints {
    survey: Arc<Survey>,
    /// Memory to work in.
    forces: SiteForces,
}

pub(in crate::limits) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    Some(Box::new(Joints { survey: variant.joints.clone()?, forces: SiteForces::default() }))
}

impl Evaluate for Joints {
    fn constraints(&self) -> usize {
        self.survey.curable
    }

    fn applies_in(&self, case: usize) -> bool {
        self.survey.cases.contains(&case)
    }

    fn is_on_strength(&self) -> bool {
        true
    }

    /// The range of validity does not count here. A member without force gets a slight one as the truss deflects, whose sign would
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
                |group| trial.candidate.sizes[group].choice(),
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
            let utilization = site.utilization(tubes, |group| trial.candidate.sizes[group].choice(), &self.forces);
            *constraint = forgiving_rounding(utilization) - 1.0;
        }
    }
}

impl Linearize for Joints {
    fn has_shape_slopes(&self) -> bool {
        false
    }

    fn add_rows(&mut self, trial: &Trial<'_>, solution: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        for coupling in couplings::of(&self.survey, trial, &solution.response()) {
            rows.add_coupling(coupling);
        }
        Ok(())
    }
}

impl Report for Joints {
    fn assumptions(&self, _: &Structure) -> Vec<String> {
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
