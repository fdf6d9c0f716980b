//! From a design to its results.

use truss_fem::{Analyzer, Axis, Response};
use truss_io::Error;
use truss_io::internal::Place;

use crate::assumptions;
use crate::design::Design;
use crate::limits::compression_not_covered;
use crate::linearity;
use crate::model::ModelParts;
use crate::results::{Analysis, CaseResult, GroupResult, MemberGeometry, MemberResult, NodeGeometry, NodeResult};
use crate::warnings::design_warnings;

impl Design {
    /// Analyses and checks the design, with the arithmetic that the optimiser uses.
    ///
    /// # Errors
    /// If its numbers are too extreme to be solved, or if a member is in compression and its code covers that for no
    /// section that it could have.
    pub fn analyze(&self) -> Result<Analysis, Error> {
        let mut analysis = self
            .solve_and_check()
            .map_err(|error| Place::default().error(format!("the design cannot be analysed: {error}")))?;
        let warnings = compression_not_covered(&self.model.0.trial(&self.candidate), &analysis)?;
        analysis.warnings.extend(warnings);
        Ok(analysis)
    }

    fn solve_and_check(&self) -> Result<Analysis, truss_fem::Error> {
        let model = &*self.model.0;
        let mut limits = model.limits.clone();
        let mut analyzer = Analyzer::new(&model.structure.truss, &model.structure.loading)?;
        let mut solution = analyzer.solve(&self.member_areas())?;
        limits.analyze_further(&mut solution)?;

        let response = solution.response();
        let mut analysis = self.unchecked_results(&response);
        limits.report(&model.trial(&self.candidate), &response, &mut analysis);
        let beyond_linear = linearity::check(&model.structure, &mut analysis);

        let of_groups = analysis.groups.iter().map(|group| group.utilization);
        let utilizations: Vec<f64> = of_groups.chain(analysis.limits.iter().map(|limit| limit.utilization)).collect();
        if !analysis.mass.is_finite() || utilizations.iter().any(|utilization| !utilization.is_finite()) {
            return Err(truss_fem::Error::IllConditioned);
        }
        analysis.max_utilization = utilizations.into_iter().fold(0.0, f64::max);
        analysis.feasible = analysis.max_utilization <= 1.0;
        analysis.warnings.extend(design_warnings(self, &analysis.cases));
        analysis.warnings.extend(beyond_linear);
        Ok(analysis)
    }

    /// The geometry, the sizes and the response, to which each limit adds its own results.
    fn unchecked_results(&self, response: &Response<'_>) -> Analysis {
        let model @ ModelParts { description, structure, warnings, .. } = &*self.model.0;
        let groups = structure.groups.iter().zip(&self.candidate.sizes).map(|(group, &size)| GroupResult {
            name: group.name.clone(),
            area: size.area,
            section: group.section_name(size).map(String::from),
            mass: group.mass_per_area * size.area,
            utilization: 0.0,
            governing: None,
        });
        let nodes = description.nodes.iter().zip(&structure.held).map(|(node, held)| NodeGeometry {
            id: node.id.clone(),
            at: node.at.clone(),
            fix: held.iter().map(Axis::to_string).collect(),
        });
        let members = description.members.iter().zip(&structure.members).map(|(entry, member)| MemberGeometry {
            id: entry.id.clone(),
            ends: member.ends,
            group: member.group,
            length: member.length,
        });
        Analysis {
            name: self.model.name().into(),
            units: structure.units.clone(),
            feasible: false,
            mass: self.candidate.mass(structure),
            max_utilization: f64::INFINITY,
            groups: groups.collect(),
            limits: Vec::new(),
            frequencies: Vec::new(),
            cases: (0..structure.cases.len()).map(|case| case_result(model, response, case)).collect(),
            warnings: warnings.iter().map(ToString::to_string).collect(),
            assumptions: assumptions::all(model, Some(&self.candidate)),
            nodes: nodes.collect(),
            members: members.collect(),
            up: structure.up,
        }
    }
}

fn case_result(model: &ModelParts, response: &Response<'_>, index: usize) -> CaseResult {
    let ModelParts { description, structure, .. } = model;
    let dimension = structure.truss.dimension();
    let reactions = response.reactions(index);
    let at_node = |field: &[f64], node: usize| {
        field[node * dimension..][..dimension].iter().copied().map(without_negative_zero).collect()
    };
    let nodes = description.nodes.iter().enumerate().map(|(node, entry)| NodeResult {
        id: entry.id.clone(),
        displacement: at_node(response.displacements(index), node),
        reaction: at_node(&reactions, node),
    });
    let members = description.members.iter().enumerate().map(|(member, entry)| {
        let stress = without_negative_zero(response.stresses(index)[member]);
        MemberResult {
            id: entry.id.clone(),
            force: stress * response.areas()[member],
            stress: stress / structure.scales.stress,
            utilization: 0.0,
        }
    });
    let case = &structure.cases[index];
    CaseResult {
        name: case.name.clone(),
        strength: case.purpose.is_strength(),
        service: case.purpose.is_service(),
        nodes: nodes.collect(),
        members: members.collect(),
        loads: case.loads.clone(),
    }
}

fn without_negative_zero(value: f64) -> f64 {
    value + 0.0
}
