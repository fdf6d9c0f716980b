//! The stability of a plane truss out of its plane, between its restraints.
//!
//! The checks of members cover a run of them that has only its own force to bear. This covers what the members that lean
//! on it add to that, and what tension takes off again. Each part that can move by itself is one constraint.
//!
//! A run that turns a corner can also swing about its ends, which only the joints resist. The whole truss must then stand
//! as a rigid frame too.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use steel_checks::{Check, CrossSection, Lengths, Section, Side};
use truss_fem::out_of_plane::{Loaded, Part, Strip, Workspace};
use truss_fem::{Error, Response, Solution};

use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Rows};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, LimitResult};
use crate::structure::{Lateral, Structure};
use crate::variables::GROWTH_OF_RIGIDITY;
use crate::variant::Variant;

/// What braces a strut must be so many times as stiff as a straight one would need, since none is straight.
const STIFFNESS_MARGIN: f64 = 2.0;

/// `E / G`.
const MODULUS_OVER_SHEAR_MODULUS: f64 = 2.6;
/// As a share of `E I`, the `G J` of a section without a shape. It only keeps a joint from spinning.
const LEAST_TORSION: f64 = 1e-4;

/// The ways in which a part must stand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Condition {
    /// As the brace of the members that lean on it: with the margin, and without the compression of its runs.
    Bracing,
    /// Under all its forces. The compression of a run counts as many times more as its resistance is below its Euler
    /// load, so that a run that is fully used has nothing left for others.
    Together,
    /// Under all its forces, as a rigid frame.
    Frame,
}

/// A member that bends, in one size.
#[derive(Clone, Copy, Debug, Default)]
struct Stiffness {
    /// `E I` out of the plane.
    rigidity: f64,
    /// `G J`.
    torsion: f64,
    /// Its Euler load over its resistance, and at least 1.
    euler_over_resistance: f64,
}

/// The case in which a part comes nearest to buckling under one condition.
#[derive(Clone, Copy)]
struct Critical {
    condition: Condition,
    case: usize,
    utilization: f64,
}

#[derive(Clone, Debug)]
struct LateralStability {
    parts: usize,
    cases: Vec<usize>,
    /// Memory to work in, for each strip of one part.
    stiffnesses: Vec<Stiffness>,
    loaded: Vec<Loaded>,
    workspace: Workspace,
}

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let structure = &variant.structure;
    if structure.lateral.parts.is_empty() {
        return None;
    }
    Some(Box::new(LateralStability {
        parts: structure.lateral.parts.len() + structure.lateral.frames.len(),
        cases: structure.strength_cases().collect(),
        stiffnesses: Vec::new(),
        loaded: Vec::new(),
        workspace: Workspace::default(),
    }))
}

impl Condition {
    /// What a member's force is multiplied by.
    fn factor(self, strip: &Strip, force: f64, stiffness: Stiffness) -> f64 {
        match (self, strip.is_beam && force < 0.0) {
            (Self::Bracing, true) => 0.0,
            (Self::Bracing, false) => STIFFNESS_MARGIN,
            (Self::Together | Self::Frame, true) => stiffness.euler_over_resistance,
            (Self::Together | Self::Frame, false) => 1.0,
        }
    }
}

/// The part of a constraint, and whether it is a frame.
fn part_of(structure: &Structure, constraint: usize) -> (&Part, bool) {
    let Lateral { parts, frames, .. } = &structure.lateral;
    parts.get(constraint).map_or_else(|| (&frames[constraint - parts.len()], true), |part| (part, false))
}

fn force(response: &Response<'_>, case: usize, strip: &Strip) -> f64 {
    response.stresses(case)[strip.member] * response.areas()[strip.member]
}

impl Stiffness {
    fn of(structure: &Structure, strip: &Strip, is_frame: bool, cross_section: CrossSection<'_>) -> Self {
        let member = structure.members[strip.member];
        let group = &structure.groups[member.group];
        // A length factor counts as a change of the radius.
        let slenderness = group.lateral_slenderness(cross_section).unwrap_or(f64::INFINITY);
        let modulus = group.material.youngs_modulus * structure.scales.stress;
        let euler_stress = modulus * (PI / (slenderness * member.lateral_length)).powi(2);
        let lengths = Lengths::new(f64::MIN_POSITIVE, member.lateral_length);
        // A section that is not covered in compression fails its own check there.
        let allowable =
            group.checks.allowable_stress(cross_section, lengths, Side::Compression).unwrap_or(f64::INFINITY);
        // A factor below 1 stands for the restraint of the joints, which a frame has in itself.
        let restraint = if is_frame { group.lateral_length_factor.min(1.0) } else { 1.0 };
        let rigidity = modulus * cross_section.area() * structure.scales.area * (restraint / slenderness).powi(2);
        let constant = cross_section.section().and_then(Section::torsion_constant);
        Self {
            rigidity,
            torsion: constant
                .map_or(LEAST_TORSION * rigidity, |constant| constant * modulus / MODULUS_OVER_SHEAR_MODULUS),
            euler_over_resistance: (euler_stress / (allowable * structure.scales.stress)).max(1.0),
        }
    }
}

impl LateralStability {
    fn set_sizes(&mut self, constraint: usize, trial: &Trial<'_>) {
        let (part, is_frame) = part_of(trial.structure, constraint);
        self.stiffnesses.clear();
        for strip in part.strips() {
            let group = trial.structure.members[strip.member].group;
            let size = trial.candidate.sizes[group];
            let cross_section = trial.structure.groups[group].cross_section(size);
            let stiffness = strip.is_beam.then(|| Stiffness::of(trial.structure, strip, is_frame, cross_section));
            self.stiffnesses.push(stiffness.unwrap_or_default());
        }
    }

    /// The utilisation of the part whose sizes are set, if it is above `floor`.
    fn utilization(
        &mut self,
        part: &Part,
        response: &Response<'_>,
        condition: Condition,
        case: usize,
        floor: f64,
    ) -> Option<f64> {
        self.loaded.clear();
        self.loaded.extend(part.strips().iter().zip(&self.stiffnesses).map(|(strip, &stiffness)| {
            let force = force(response, case, strip);
            Loaded {
                rigidity: stiffness.rigidity,
                torsion: stiffness.torsion,
                force: force * condition.factor(strip, force, stiffness),
            }
        }));
        part.buckling_ratio(&self.loaded, floor, &mut self.workspace)
    }

    /// `None` if nothing leans on the part's runs more than tension steadies them. Their members' checks then suffice.
    fn critical(&mut self, constraint: usize, trial: &Trial<'_>, response: &Response<'_>) -> Option<Critical> {
        let (part, is_frame) = part_of(trial.structure, constraint);
        self.set_sizes(constraint, trial);
        let conditions: &[Condition] =
            if is_frame { &[Condition::Frame] } else { &[Condition::Bracing, Condition::Together] };
        let mut critical: Option<Critical> = None;
        for position in 0..self.cases.len() {
            let case = self.cases[position];
            for &condition in conditions {
                let highest = critical.map_or(0.0, |critical| critical.utilization);
                let floor = if condition == Condition::Bracing { 0.0 } else { highest };
                let Some(utilization) = self.utilization(part, response, condition, case, floor) else { break };
                if utilization > highest {
                    critical = Some(Critical { condition, case, utilization });
                }
            }
        }
        critical.map(|critical| Critical { utilization: forgiving_rounding(critical.utilization), ..critical })
    }

    /// For each strip, the energy that it stores and that which it releases in the critical mode, as shares of all that
    /// is stored.
    fn energies(&mut self, part: &Part, response: &Response<'_>, critical: Critical) -> Vec<[f64; 2]> {
        self.utilization(part, response, critical.condition, critical.case, 0.0);
        let energies: Vec<[f64; 2]> = part.energies(&self.loaded, &self.workspace).collect();
        let stored: f64 = energies.iter().map(|[stored, _]| stored).sum();
        energies.into_iter().map(|own| own.map(|energy| energy / stored.max(f64::MIN_POSITIVE))).collect()
    }

    /// With the mode held as it is, the part stands while its members store more energy than their forces release. The
    /// group that stores most gets that for each of its sizes, and the others get a slope.
    fn add_row(&mut self, constraint: usize, trial: &Trial<'_>, response: &Response<'_>, rows: &mut Rows<'_>) {
        let Trial { structure, variables, candidate } = *trial;
        let (part, is_frame) = part_of(structure, constraint);
        let Some(critical) = self.critical(constraint, trial, response) else { return };
        let energies = self.energies(part, response, critical);
        let mut by_variable: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        for (place, strip) in part.strips().iter().enumerate().filter(|(_, strip)| strip.is_beam) {
            let group = structure.members[strip.member].group;
            if let Some(variable) = variables.of_group(group) {
                by_variable.entry((variable, group)).or_default().push(place);
            }
        }
        let stored = |places: &[usize]| places.iter().map(|&place| energies[place][0]).sum::<f64>();
        let mut slopes = vec![0.0; variables.columns()];
        for (&(variable, group), places) in &by_variable {
            slopes[variable] = -GROWTH_OF_RIGIDITY * stored(places) / trial.area(group);
        }

        let mut row = rows.add(constraint, critical.utilization);
        let listed = by_variable.iter().filter(|&(&(_, group), _)| candidate.sizes[group].choice().is_some());
        if let Some((&(variable, group), places)) = listed.max_by(|(_, a), (_, b)| stored(a).total_cmp(&stored(b))) {
            let change = |place: usize, cross_section| {
                let (strip, present, [stored, released]) =
                    (&part.strips()[place], self.stiffnesses[place], energies[place]);
                let other = Stiffness::of(structure, strip, is_frame, cross_section);
                let factor =
                    |stiffness| critical.condition.factor(strip, force(response, critical.case, strip), stiffness);
                let ratio = |other: f64, present: f64| if present > 0.0 { other / present - 1.0 } else { 0.0 };
                released * ratio(factor(other), factor(present)) - stored * ratio(other.rigidity, present.rigidity)
            };
            let choices = structure.groups[group].choices().iter();
            let terms = choices.map(|own| places.iter().map(|&place| change(place, own.cross_section())).sum());
            row.table(variable, terms);
            slopes[variable] = 0.0;
        }
        row.slopes(0, slopes);
    }
}

impl Evaluate for LateralStability {
    fn constraints(&self) -> usize {
        self.parts
    }

    fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        for (constraint, value) in out.iter_mut().enumerate() {
            *value = self.critical(constraint, trial, response).map_or(0.0, |critical| critical.utilization) - 1.0;
        }
    }
}

impl Linearize for LateralStability {
    fn has_shape_slopes(&self) -> bool {
        false
    }

    fn add_rows(&mut self, trial: &Trial<'_>, solution: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        for constraint in 0..self.parts {
            self.add_row(constraint, trial, &solution.response(), rows);
        }
        Ok(())
    }
}

impl Report for LateralStability {
    fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        let each =
            (0..self.parts).filter_map(|constraint| Some((constraint, self.critical(constraint, trial, response)?)));
        let Some((constraint, critical)) = each.max_by(|(_, a), (_, b)| a.utilization.total_cmp(&b.utilization)) else {
            return;
        };
        let (part, is_frame) = part_of(trial.structure, constraint);
        self.set_sizes(constraint, trial);
        let strips = part.strips().iter().zip(self.energies(part, response, critical));
        let most_bent = strips.max_by(|(_, [a, _]), (_, [b, _])| a.total_cmp(b)).map(|(strip, _)| strip.member);
        let run = trial
            .structure
            .lateral
            .runs
            .iter()
            .find(|run| most_bent.is_some_and(|member| run.members.contains(&member)));
        let place = run.filter(|_| !is_frame).map_or("the truss as a frame".into(), |run| {
            let [from, to] = [0, run.members.len()].map(|end| &analysis.nodes[run.nodes[end]].id);
            format!("from node {from} to {to}")
        });
        let line = LimitResult::at_most(Check::LateralStiffness, place, critical.utilization, 1.0);
        analysis.limits.push(line.in_case(&analysis.cases[critical.case].name));
    }
}
