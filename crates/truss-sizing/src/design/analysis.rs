//! From a design to its results.

use steel_checks::{Check, Section};
use truss_fem::{Analyzer, Axis, Response};
use truss_io::{Error, Place};

use super::definition::Design;
use super::warnings::{design_warnings, slack_warnings};
use super::{linearity, verdict};
use crate::check::slack_mechanism;
use crate::limits::{Trial, compression_not_covered, report_buckling, verify_to_second_order};
use crate::model::{ModelParts, assumptions};
use crate::objective;
use crate::results::{
    Analysis, CaseResult, GroupResult, LargeDisplacementResult, MemberGeometry, MemberResult, NodeGeometry, NodeResult,
    ShapeValue,
};

/// The most members times cases whose diagrams are kept for drawings.
const MOST_DIAGRAMS: usize = 60_000;

/// An analysis that runs out of memory or does not converge says nothing against the model.
pub(crate) fn failure(error: &truss_fem::Error, message: String) -> Error {
    let failure = Place::default().error(message);
    if matches!(error, truss_fem::Error::TooLarge | truss_fem::Error::NoConvergence) {
        failure.of_sound_input()
    } else {
        failure
    }
}

impl Design {
    /// Analyses and checks the design, with the arithmetic that the optimiser uses. It then finds the buckling factors,
    /// and verifies the design with large displacements.
    ///
    /// # Errors
    /// If its shape or layout cannot stand, if its numbers are too extreme to be solved, if slack members leave a mechanism, or if a member is in
    /// compression and its code covers that for no section that it could have. Also if memory is short or an iteration does not
    /// converge, which is not [bad input](Error::is_bad_input).
    pub fn analyze(&self) -> Result<Analysis, Error> {
        let built = self.as_built()?;
        let warnings = self.check_in_full(&built.model.0.description)?;
        let mut analysis = built.analyze_as_drawn()?;
        verdict::settle(&built, &mut analysis);
        // They follow the model's own warnings, which come first in any analysis.
        let own = self.model.warnings().len();
        analysis.warnings.splice(own..own, warnings);
        Ok(analysis)
    }

    fn analyze_as_drawn(&self) -> Result<Analysis, Error> {
        let (description, structure) = (&self.model.0.description, self.model.0.structure());
        self.model.0.require_memory_to_analyze()?;
        let mut analysis = self.solve_and_check().map_err(|error| {
            let mechanism = slack_mechanism(description, structure, &error).map(|(_, message)| message);
            failure(&error, mechanism.unwrap_or_else(|| format!("the design cannot be analysed: {error}")))
        })?;
        let warnings = compression_not_covered(&Trial::new(&self.model.0.drawn, &self.candidate), &analysis)?;
        analysis.warnings.extend(warnings);
        Ok(analysis)
    }

    /// Whether it meets the limits of [`Model::problem`](crate::Model::problem), and yet does not pass, because the
    /// model has a design code and the truss snaps through or is overstressed once its displacements and its
    /// imperfections count.
    pub fn fails_with_large_displacements(&self) -> bool {
        let fails = |analysis: Analysis| {
            analysis.limits.iter().any(|limit| matches!(limit.check, Check::SnapThrough | Check::SecondOrder))
        };
        self.model.0.structure().has_design_code()
            && self.as_built().is_ok_and(|built| built.solve_and_check().is_ok_and(fails))
    }

    fn solve_and_check(&self) -> Result<Analysis, truss_fem::Error> {
        let model = &*self.model.0;
        let mut limits = model.limits.clone();
        let mut analyzer = Analyzer::new(&model.structure().truss, &model.structure().loading)?;
        let mut solution = analyzer.solve_with_beams(&self.member_areas(), &self.beam_inertias())?;
        let trial = Trial::new(&model.drawn, &self.candidate);
        limits.analyze_further(&trial, &mut solution)?;

        let mut analysis = self.unchecked_results(&solution.response());
        limits.report(&trial, &solution.response(), &mut analysis);
        let mut doubts = verdict::known_failures(self, &mut analysis);
        let holds_linearly = highest_utilization(&analysis)? <= 1.0;
        doubts.extend(linearity::check(model.structure(), &mut analysis));
        doubts.extend(report_buckling(model.structure(), &mut solution, &mut analysis));
        doubts.extend(verify_to_second_order(&trial, &mut limits, &mut solution, holds_linearly, &mut analysis)?);
        doubts.extend(slack_warnings(solution.response(), &analysis));

        analysis.max_utilization = highest_utilization(&analysis)?;
        analysis.feasible = analysis.max_utilization <= 1.0;
        analysis.warnings.extend(design_warnings(self));
        analysis.warnings.extend(doubts);
        Ok(analysis)
    }

    /// The geometry, the sizes and the response, to which each limit adds its own results.
    fn unchecked_results(&self, response: &Response<'_>) -> Analysis {
        let model @ ModelParts { description, warnings, .. } = &*self.model.0;
        let structure = model.structure();
        let mass = objective::mass(structure);
        let groups =
            structure.groups.iter().zip(&self.candidate.sizes).enumerate().map(|(index, (group, &size))| GroupResult {
                name: group.name.clone(),
                area: group.area(size),
                section: group.section_name(size).map(String::from),
                finish: group.section(size).and_then(Section::finish),
                mass: mass.of_group(structure, index, size),
                utilization: 0.0,
                is_checked: group.checks.limits_both_sides(),
                governing: None,
                removed: size.is_removed(),
            });
        let shape = description.shape.iter().zip(&self.candidate.shape).map(|(entry, &value)| ShapeValue {
            name: entry.name.clone(),
            value,
            range: [entry.range[0], entry.range[1]],
        });
        let (nodes, members) = geometry(model);
        Analysis {
            name: self.model.name().into(),
            units: structure.units.clone(),
            feasible: false,
            mass: mass.value(structure, &self.candidate.sizes),
            max_utilization: f64::INFINITY,
            shape: shape.collect(),
            groups: groups.collect(),
            limits: Vec::new(),
            frequencies: Vec::new(),
            joints: Vec::new(),
            cases: (0..structure.cases.len()).map(|case| case_result(model, response, case)).collect(),
            withheld: Vec::new(),
            unstated: Vec::new(),
            not_checked: Vec::new(),
            counts: Vec::new(),
            warnings: warnings.iter().map(ToString::to_string).collect(),
            assumptions: assumptions::all(model, Some(&self.candidate)),
            nodes,
            members,
            up: structure.up,
        }
    }
}

pub(crate) fn geometry(model: &ModelParts) -> (Vec<NodeGeometry>, Vec<MemberGeometry>) {
    let (description, structure) = (&model.description, model.structure());
    let nodes = description.nodes.iter().zip(&structure.supports).map(|(node, support)| NodeGeometry {
        id: node.id.clone(),
        at: node.at.clone(),
        fix: support.held.iter().map(Axis::to_string).collect(),
        normal: support.normal.map(|normal| normal.as_slice()[..node.at.len()].to_vec()),
        springs: (support.springs != [0.0; 3]).then(|| support.springs[..node.at.len()].to_vec()),
    });
    let members = description.members.iter().zip(&structure.members).map(|(entry, member)| MemberGeometry {
        id: entry.id.clone(),
        ends: member.ends,
        group: member.group,
        length: member.length,
    });
    (nodes.collect(), members.collect())
}

fn highest_utilization(analysis: &Analysis) -> Result<f64, truss_fem::Error> {
    let of_groups = analysis.groups.iter().map(|group| group.utilization);
    let of_joints = analysis.joints.iter().filter_map(|joint| joint.utilization.or(joint.if_running_on));
    let utilizations = of_groups.chain(of_joints).chain(analysis.limits.iter().map(|limit| limit.utilization));
    if !analysis.mass.is_finite() || utilizations.clone().any(|utilization| !utilization.is_finite()) {
        return Err(truss_fem::Error::IllConditioned);
    }
    Ok(utilizations.fold(0.0, f64::max))
}

fn case_result(model: &ModelParts, response: &Response<'_>, index: usize) -> CaseResult {
    let (description, structure) = (&model.description, model.structure());
    let dimension = structure.truss.dimension();
    let reactions = response.reactions(index);
    let at_node = |field: &[f64], node: usize| {
        field[node * dimension..][..dimension].iter().copied().map(without_negative_zero).collect()
    };
    let nodes = description.nodes.iter().enumerate().map(|(node, entry)| NodeResult {
        id: entry.id.clone(),
        displacement: at_node(response.displacements(index), node),
        reaction: at_node(&reactions, node),
        rotation: response.rotation(index, node),
    });
    let has_bending = structure.has_design_code() || structure.members.iter().any(|member| member.is_loaded);
    let is_drawn = structure.members.len() * structure.cases.len() <= MOST_DIAGRAMS;
    let mut diagrams = Vec::new();
    let members = description.members.iter().zip(&structure.members).enumerate().map(|(member, (entry, drawn))| {
        let (group, stress) = (&structure.groups[drawn.group], without_negative_zero(response.stresses(index)[member]));
        let mut result = MemberResult {
            id: entry.id.clone(),
            force: stress * response.areas()[member],
            axial_load: 0.0,
            stress: stress / structure.scales.stress,
            moment: has_bending.then_some(0.0),
            shear: has_bending.then_some(0.0),
            utilization: 0.0,
            is_checked: group.checks.limits_both_sides(),
            slack: response.is_slack(index, member),
        };
        if drawn.is_loaded {
            let diagram = response.diagram(index, member);
            let mut at_ends = Vec::with_capacity(4);
            diagram.for_each_station(|_, forces| at_ends.push(forces.axial));
            let [first, last] = [at_ends[0], at_ends[at_ends.len() - 1]];
            result.axial_load = without_negative_zero(first - last);
            if !diagram.point_loads.is_empty() {
                result.force = 0.5 * (first + last);
                result.stress = result.force / diagram.area / structure.scales.stress;
            }
            if !group.is_tension_only {
                (result.moment, result.shear) = (Some(diagram.largest_moment()), Some(diagram.largest_shear()));
                let axes = structure.truss.axes(member).filter(|_| is_drawn);
                diagrams.extend(axes.map(|axes| (member, axes, diagram)));
            }
        }
        result
    });
    let members = members.collect();
    let case = &structure.cases[index];
    let has_member_loads = case.load_cases().any(|own| structure.load_cases[own].on_members().next().is_some());
    CaseResult {
        name: case.name.clone(),
        strength: case.purpose.is_strength(),
        service: case.purpose.is_service(),
        nodes: nodes.collect(),
        members,
        diagrams,
        loads: if has_member_loads {
            nodal_forces(&response.applied_forces(index), dimension)
        } else {
            case.loads.iter().map(|&(node, force)| (node, force.into())).collect()
        },
        buckling_factor: None,
        buckling_mode: Vec::new(),
        large_displacements: LargeDisplacementResult::default(),
    }
}

/// The forces of a field that are not 0, by the index of their node.
fn nodal_forces(field: &[f64], dimension: usize) -> Vec<(usize, [f64; 3])> {
    let forces =
        field.chunks(dimension).map(|force| std::array::from_fn(|axis| force.get(axis).copied().unwrap_or(0.0)));
    forces.enumerate().filter(|&(_, force)| force != [0.0; 3]).collect()
}

fn without_negative_zero(value: f64) -> f64 {
    value + 0.0
}
