//! A run of members between lateral restraints must hold up the struts that lean on it, as well as itself.
//!
//! A leaning member with the force `N` takes the stiffness `−N / L` from its node. The shares of the run's stiffness
//! that its nodes lose are added up, as in Dunkerley's formula, which is the safe side.

use std::f64::consts::PI;
use std::sync::Arc;

use steel_checks::{Check, Lengths};
use truss_fem::{Response, Solution};

use super::limit::{Limit, Rows, Trial};
use super::rounding::forgiving_rounding;
use crate::group::Group;
use crate::results::{Analysis, LimitResult};
use crate::structure::{Run, Structure};
use crate::validation::{Draft, Validator};

/// What braces a strut must be so many times as stiff as a straight one would need, since none is straight.
const STIFFNESS_MARGIN: f64 = 2.0;
/// A share that is left where the forces of two members cancel.
const NOISE: f64 = 1e-9;

#[derive(Clone, Debug)]
struct Leaning {
    /// Those whose every member has a section with a radius of gyration.
    runs: Vec<usize>,
    cases: Vec<usize>,
    /// `E I` out of the plane, by group and choice.
    rigidities: Arc<[Vec<f64>]>,
}

pub(super) fn read(validator: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let structure = draft.structure.as_ref().filter(|structure| !structure.runs.is_empty())?;
    let of_group = |group: &Group| {
        let modulus = validator.description.materials[group.material].youngs_modulus * structure.scales.stress;
        let rigidities = group.choices().iter().map(|choice| {
            // A length factor counts as a change of the radius.
            let slenderness = group.checks.slenderness(choice.cross_section(), Lengths::new(f64::MIN_POSITIVE, 1.0));
            Some(modulus * choice.area * structure.scales.area / slenderness.ok()?.powi(2))
        });
        rigidities.collect::<Option<Vec<f64>>>().filter(|_| group.has_sections()).unwrap_or_default()
    };
    let rigidities: Arc<[Vec<f64>]> = structure.groups.iter().map(of_group).collect();
    let is_known = |&run: &usize| {
        structure.runs[run].members.iter().all(|&member| !rigidities[structure.members[member].group].is_empty())
    };
    let runs = (0..structure.runs.len()).filter(is_known).collect();
    Some(Box::new(Leaning { runs, cases: structure.strength_cases().collect(), rigidities }))
}

/// `rigidity` gives each group's `E I`. It is 0 if nothing leans on the run, since its members' checks then suffice.
fn utilization(
    run: &Run,
    rigidity: impl Fn(usize) -> f64,
    structure: &Structure,
    response: &Response<'_>,
    case: usize,
) -> f64 {
    let force = |member: usize| response.stresses(case)[member] * response.areas()[member];
    let length = structure.members[run.members[0]].lateral_length;
    let (mut weakest, mut least_tension, mut own_share) = (f64::INFINITY, f64::INFINITY, 0.0_f64);
    for &member in &run.members {
        let rigidity = rigidity(structure.members[member].group);
        weakest = weakest.min(rigidity);
        least_tension = least_tension.min(force(member).max(0.0));
        own_share = own_share.max(-force(member) / (rigidity * (PI / length).powi(2)));
    }
    let (mut behind, mut lost_share) = (0.0, 0.0);
    for (&member, (_, leaning)) in run.members.iter().zip(&run.inner_nodes) {
        behind += structure.members[member].length;
        let arm = behind * (length - behind) / length;
        let stiffness = 3.0 * weakest / (arm * arm * length) + least_tension / arm;
        let lost: f64 = leaning.iter().map(|&member| -force(member) / structure.members[member].lateral_length).sum();
        lost_share += lost.max(0.0) / stiffness;
    }
    if lost_share > NOISE {
        forgiving_rounding((own_share + lost_share).max(STIFFNESS_MARGIN * lost_share))
    } else {
        0.0
    }
}

/// The worst of some cases, and the utilisation there.
fn worst(
    run: &Run,
    rigidity: impl Fn(usize) -> f64,
    structure: &Structure,
    response: &Response<'_>,
    cases: &[usize],
) -> (usize, f64) {
    let each = cases.iter().map(|&case| (case, utilization(run, &rigidity, structure, response, case)));
    each.fold((0, 0.0), |worst, next| if next.1 > worst.1 { next } else { worst })
}

impl Leaning {
    fn rigidity(&self, trial: &Trial<'_>, group: usize) -> f64 {
        trial.candidate.sizes[group].choice.map_or(f64::MIN_POSITIVE, |choice| self.rigidities[group][choice])
    }

    fn present(&self, run: usize, trial: &Trial<'_>, response: &Response<'_>) -> (usize, f64) {
        worst(&trial.structure.runs[run], |group| self.rigidity(trial, group), trial.structure, response, &self.cases)
    }
}

impl Limit for Leaning {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.runs.len()
    }

    fn has_shape_slopes(&self) -> bool {
        false
    }

    fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        for (constraint, &run) in out.iter_mut().zip(&self.runs) {
            *constraint = self.present(run, trial, response).1 - 1.0;
        }
    }

    /// The weakest member decides, so each group of a run has a row as if no other were weaker.
    fn add_rows(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        rows: &mut Rows<'_>,
    ) -> Result<(), truss_fem::Error> {
        let (structure, response) = (trial.structure, solution.response());
        for (constraint, run) in self.runs.iter().map(|&run| &structure.runs[run]).enumerate() {
            let mut groups: Vec<usize> = run.members.iter().map(|&member| structure.members[member].group).collect();
            groups.sort_unstable();
            groups.dedup();
            for group in groups {
                let Some((variable, choice)) = trial.variables.of_group(group).zip(trial.candidate.sizes[group].choice)
                else {
                    continue;
                };
                let with = |own: f64| {
                    let rigidity = |other| if other == group { own } else { self.rigidity(trial, other).max(own) };
                    worst(run, rigidity, structure, &response, &self.cases).1
                };
                let present = with(self.rigidities[group][choice]);
                rows.add(constraint, present)
                    .table(variable, self.rigidities[group].iter().map(|&rigidity| with(rigidity) - present));
            }
        }
        Ok(())
    }

    fn assumptions(&self) -> Vec<String> {
        vec![
            "Members between lateral restraints are checked for the stiffness to hold those that lean on them, if they have \
             sections. The far ends of those are taken as held."
                .into(),
        ]
    }

    fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        let each = self.runs.iter().map(|&run| (run, self.present(run, trial, response)));
        let Some((run, (case, utilization))) =
            each.max_by(|(_, a), (_, b)| a.1.total_cmp(&b.1)).filter(|(_, worst)| worst.1 > 0.0)
        else {
            return;
        };
        let [from, to] = trial.structure.runs[run].ends.map(|node| &analysis.nodes[node].id);
        analysis.limits.push(LimitResult {
            check: Check::LateralStiffness,
            place: format!("from node {from} to {to}"),
            case: Some(analysis.cases[case].name.clone()),
            value: utilization,
            limit: 1.0,
            utilization,
            unit: String::new(),
            limit_prefix: "≤ ",
        });
    }
}
