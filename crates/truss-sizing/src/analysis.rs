use serde::Serialize;
use truss_fem::{Analyzer, Axis, Response};

use crate::checks::Dimension;
use crate::fault::Place;
use crate::model::{Compiled, utilization};
use crate::problem::{Grader, modes_needed};
use crate::{Check, Design, Error, Id, Units, WorkedStep};

/// All results of one design, in the model's units and order. Tension is positive.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Analysis {
    /// The model's name.
    pub name: String,
    /// The units of every number.
    pub units: Units,
    /// Whether every limit holds.
    pub feasible: bool,
    /// The mass of the members, without added masses.
    pub mass: f64,
    /// The largest ratio of demand to capacity among all limits.
    pub max_utilization: f64,
    /// Each group's size and worst check.
    pub groups: Vec<GroupResult>,
    /// The worst displacement in each service case, and each frequency limit.
    pub limits: Vec<LimitResult>,
    /// In Hz, up to the highest mode that has a limit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub frequencies: Vec<f64>,
    /// The combinations or, if there are none, the load cases.
    pub cases: Vec<CaseResult>,
    /// Reasons to doubt the model or its results.
    pub warnings: Vec<String>,
    /// The nodes, which the model gives and JSON therefore omits.
    #[serde(skip)]
    pub nodes: Vec<NodeGeometry>,
    /// The members, likewise.
    #[serde(skip)]
    pub members: Vec<MemberGeometry>,
}

/// A node of the model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NodeGeometry {
    /// Its label.
    pub id: Id,
    /// Its coordinates.
    pub at: Vec<f64>,
    /// The directions in which it is held, such as `xy`.
    pub fix: String,
}

/// A member of the model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MemberGeometry {
    /// Its label.
    pub id: Id,
    /// The indices of its nodes.
    pub ends: [usize; 2],
    /// The index of its group.
    pub group: usize,
    /// Its length.
    pub length: f64,
}

/// One group in a design.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupResult {
    /// Its name.
    pub name: String,
    /// The area of each member.
    pub area: f64,
    /// The section's name, unless the group has only an area.
    pub section: Option<String>,
    /// The mass of its members.
    pub mass: f64,
    /// The worst of its checks, or 0 if it has none.
    pub utilization: f64,
    /// Where that is, unless no check applies.
    pub governing: Option<Governing>,
}

/// The worst check of a group.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Governing {
    /// The check.
    pub check: Check,
    /// The member.
    pub member: Id,
    /// The case or combination; none for slenderness.
    pub case: Option<String>,
    /// The check, worked out line by line.
    #[serde(skip)]
    pub working: Vec<WorkedStep>,
}

/// A displacement or a frequency beside its limit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LimitResult {
    /// Which of the two it is.
    pub check: Check,
    /// The node and direction, or the mode, in words.
    pub place: String,
    /// The case or combination; none for a frequency.
    pub case: Option<String>,
    /// The displacement or frequency.
    pub value: f64,
    /// Its limit.
    pub limit: f64,
    /// Above 1 if the limit is exceeded.
    pub utilization: f64,
}

/// One load case or combination.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// Its name.
    pub name: String,
    /// Whether member checks apply to it.
    pub strength: bool,
    /// Whether displacement limits apply to it.
    pub service: bool,
    /// Each node.
    pub nodes: Vec<NodeResult>,
    /// Each member.
    pub members: Vec<MemberResult>,
    /// The forces applied, by the index of their node, without self-weight.
    #[serde(skip)]
    pub loads: Vec<(usize, [f64; 3])>,
}

/// One node in one case.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NodeResult {
    /// Its label.
    pub id: Id,
    /// Along each axis.
    pub displacement: Vec<f64>,
    /// The force that its support exerts; 0 along free axes.
    pub reaction: Vec<f64>,
}

/// One member in one case.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MemberResult {
    /// Its label.
    pub id: Id,
    /// The axial force.
    pub force: f64,
    /// The axial stress.
    pub stress: f64,
    /// Force over resistance, or 0 if no check applies in this case.
    pub utilization: f64,
}

impl Design {
    /// Analyses and checks the design, with the arithmetic that the optimiser uses.
    ///
    /// # Errors
    /// If its numbers are too extreme to be solved.
    pub fn analyze(&self) -> Result<Analysis, Error> {
        let model = &*self.model.0;
        let failed =
            |error: truss_fem::Error| Place::default().error(format!("the design cannot be analysed: {error}"));
        let mut analyzer = Analyzer::new(&model.truss, &model.loading).map_err(failed)?;
        let mut solution = analyzer.solve(&self.member_areas()).map_err(failed)?;
        let modes =
            if modes_needed(model) > 0 { Some(solution.modes(modes_needed(model)).map_err(failed)?) } else { None };
        let frequencies: Vec<f64> =
            modes.iter().flat_map(|modes| modes.frequencies().take(model.highest_mode())).collect();
        let mut grader = Grader::new(&self.model);
        grader.picks.clone_from(&self.picks);
        grader.reweigh();
        let response = solution.response();
        let cases: Vec<_> = (0..model.cases.len()).map(|case| case_result(&grader, response, case)).collect();
        let groups: Vec<_> = (0..model.groups.len()).map(|group| self.group_result(group, &cases)).collect();
        let limits = limit_results(&grader, response, &frequencies);
        let utilizations =
            groups.iter().map(|group| group.utilization).chain(limits.iter().map(|limit| limit.utilization));
        let (max_utilization, mass) = (utilizations.clone().fold(0.0, f64::max), model.mass(&self.picks));
        if !mass.is_finite() || utilizations.clone().any(|utilization| !utilization.is_finite()) {
            return Err(failed(truss_fem::Error::IllConditioned));
        }
        let held = |node: usize| model.held[node].iter().map(Axis::to_string).collect();
        let nodes = model.file.nodes.iter().enumerate().map(|(index, node)| NodeGeometry {
            id: node.id.clone(),
            at: node.at.clone(),
            fix: held(index),
        });
        let members = model.members.iter().zip(&model.file.members).map(|(member, entry)| MemberGeometry {
            id: entry.id.clone(),
            ends: member.ends,
            group: member.group,
            length: member.length,
        });
        Ok(Analysis {
            name: self.model.name().into(),
            units: model.units.clone(),
            feasible: max_utilization <= 1.0,
            warnings: model.warnings.iter().map(ToString::to_string).chain(self.doubts(&cases)).collect(),
            nodes: nodes.collect(),
            members: members.collect(),
            mass,
            max_utilization,
            groups,
            limits,
            frequencies,
            cases,
        })
    }

    fn group_result(&self, index: usize, cases: &[CaseResult]) -> GroupResult {
        let model = &*self.model.0;
        let (group, units) = (&model.groups[index], &model.units);
        let (size, rules) = (group.size(self.picks[index]), &group.rules);
        let all = cases
            .iter()
            .flat_map(|case| group.members.iter().map(move |&member| (case, member, case.members[member].utilization)));
        let worst = all.filter(|worst| worst.2 > 0.0).reduce(|worst, next| if next.2 > worst.2 { next } else { worst });
        let (loaded, slender) = (worst.map_or(0.0, |worst| worst.2), group.slenderness_ratio(size).unwrap_or(0.0));
        let step = |formula, value, unit: &str| WorkedStep { formula, value, unit: unit.into() };
        let mut working = vec![step("area A", size.area, &units.area)];
        let mut note = |formula, value, dimension| {
            working.push(step(
                formula,
                value,
                match dimension {
                    Dimension::Ratio => "",
                    Dimension::Length => &units.length,
                    Dimension::Stress => &units.stress,
                    Dimension::Force => &units.force,
                },
            ));
        };
        let place = if slender > loaded {
            rules.slenderness(size, group.longest, &mut note);
            note("limit", rules.max_slenderness.unwrap_or_default(), Dimension::Ratio);
            note("utilisation = s / limit", slender, Dimension::Ratio);
            group
                .members
                .iter()
                .find(|&&member| model.members[member].length == group.longest)
                .map(|&member| (Check::Slenderness, member, None))
        } else {
            worst.and_then(|(case, member, utilization)| {
                let (result, length) = (&case.members[member], model.members[member].length);
                let allowable = |check: &Check| rules.allowable(*check, size, length, &mut |_, _, _| {});
                let checks = rules.checks.iter().copied().filter(|check| check.is_tensile() == (result.force > 0.0));
                let check = checks.min_by(|a, b| allowable(a).total_cmp(&allowable(b)))?;
                if rules.code.is_some() {
                    note("modulus E", rules.modulus, Dimension::Stress);
                    note("yield stress", rules.yield_stress, Dimension::Stress);
                }
                let stress = rules.allowable(check, size, length, &mut note);
                let resistance = stress * units.stress_scale() * size.area * units.area_scale();
                note("resistance = allowable stress · A", resistance, Dimension::Force);
                note("axial force N", result.force, Dimension::Force);
                note("utilisation = |N| / resistance", utilization, Dimension::Ratio);
                Some((check, member, Some(case.name.clone())))
            })
        };
        GroupResult {
            name: model.file.groups[index].name.clone(),
            area: size.area,
            section: size.section.map(|section| section.entry.name.clone()),
            mass: group.unit_mass * size.area,
            utilization: loaded.max(slender),
            governing: place.map(|(check, member, case)| Governing {
                check,
                member: model.file.members[member].id.clone(),
                case,
                working,
            }),
        }
    }
}

fn case_result(grader: &Grader, response: Response<'_>, index: usize) -> CaseResult {
    let model = &*grader.model.0;
    let (case, dimension, reactions) = (&model.cases[index], model.truss.dimension(), response.reactions(index));
    // Adding 0 turns −0 into 0.
    let part =
        |field: &[f64], node: usize| field[node * dimension..][..dimension].iter().map(|value| value + 0.0).collect();
    let nodes = model.file.nodes.iter().enumerate().map(|(node, entry)| NodeResult {
        id: entry.id.clone(),
        displacement: part(response.displacements(index), node),
        reaction: part(&reactions, node),
    });
    let members = model.file.members.iter().enumerate().map(|(member, entry)| {
        let (stress, weights) =
            (response.stresses(index)[member] + 0.0, [0, 1].map(|side| grader.weights[side][member]));
        MemberResult {
            id: entry.id.clone(),
            force: stress * response.areas()[member],
            stress: stress / model.units.stress_scale(),
            utilization: if case.strength { utilization(stress, weights) + 0.0 } else { 0.0 },
        }
    });
    let (name, loads) = (case.name.clone(), case.loads.clone());
    CaseResult {
        name,
        strength: case.strength,
        service: case.service,
        nodes: nodes.collect(),
        members: members.collect(),
        loads,
    }
}

fn limit_results(grader: &Grader, response: Response<'_>, frequencies: &[f64]) -> Vec<LimitResult> {
    let Compiled { file, cases, displacement_limits, .. } = &*grader.model.0;
    let displacements = grader.service.iter().filter_map(|&case| {
        let field = response.displacements(case);
        let all = grader
            .limited
            .iter()
            .zip(displacement_limits)
            .map(|(&(place, weight), entry)| (field[place].abs() * weight, field[place], entry));
        let (utilization, value, entry) = all.reduce(|worst, next| if next.0 > worst.0 { next } else { worst })?;
        let place = format!("node {} along {}", file.nodes[entry.node].id, entry.axis);
        Some(LimitResult {
            check: Check::Displacement,
            place,
            case: Some(cases[case].name.clone()),
            value,
            limit: entry.limit,
            utilization,
        })
    });
    let frequencies = file.frequency_limits.iter().map(|entry| {
        let (place, value) =
            (format!("mode {}", entry.mode), frequencies.get(entry.mode - 1).copied().unwrap_or(f64::NAN));
        LimitResult {
            check: Check::Frequency,
            place,
            case: None,
            value,
            limit: entry.min,
            utilization: entry.min / value,
        }
    });
    displacements.chain(frequencies).collect()
}
