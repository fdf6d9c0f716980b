//! A reserve `h` that is 0 where stability ends, and how the load factor `t` and the areas change it. There
//! `dt/dA = −(dh/dA) / (dh/dt)`, and both follow the displacements, by one adjoint solve.
//!
//! At a limit point or a bifurcation, the reserve is the stiffness `φᵀ K_T φ` that is left in the mode `φ` that gives
//! way. Where a tie goes slack and the truss gives way at once, it is that tie's stretch.

use super::areas::pseudo_load_work;
use super::grouping::Grouping;
use crate::analysis::large_displacements::{LoadedTruss, State};
use crate::element::{Reserve, Vector};
use crate::linear::Factor;
use crate::slices::inner_product;

pub(super) struct Criterion {
    pub reserve: f64,
    pub by_load: f64,
    /// The reserve's derivative by each group's area.
    pub by_areas: Vec<f64>,
}

impl Criterion {
    /// How much further the load factor could rise if the reserve went on falling at its present rate.
    pub fn margin(&self) -> f64 {
        if self.by_load < 0.0 { -self.reserve / self.by_load } else { f64::INFINITY }
    }

    /// The derivatives of the load factor at which the reserve is what it is now.
    pub fn load_gradient(&self) -> Vec<f64> {
        self.by_areas.iter().map(|by_area| -by_area / self.by_load).collect()
    }
}

/// A state in equilibrium, with all that its criteria share.
pub(super) struct Judge<'a> {
    pub truss: &'a LoadedTruss<'a>,
    pub state: State,
    /// The factor of the state's tangent stiffness.
    pub factor: Factor,
    /// The gravity at the full load.
    pub gravity: Vector,
    pub grouping: &'a Grouping,
}

impl Judge<'_> {
    pub fn of_mode(&mut self, mode: &[f64]) -> Criterion {
        let (truss, State { tangents, displacements, .. }) = (self.truss, &self.state);
        let mut slopes = vec![0.0; mode.len()];
        let parts = truss.geometry().members.iter().enumerate().map(|(index, member)| {
            let imposed = truss.imposed.as_ref().map(|imposed| imposed.on(index));
            member.reserve(&tangents.bars[index], truss.areas[index], displacements, imposed, mode, &mut slopes)
        });
        let mut parts: Vec<Reserve> = parts.collect();
        for (beam, tangent) in truss.geometry().beams.iter().zip(&tangents.beams) {
            let imposed = truss.imposed.as_ref().map(|imposed| imposed.on(beam.member));
            let (own, part) =
                (beam.reserve(tangent, displacements, imposed, mode, &mut slopes), &mut parts[beam.member]);
            part.value += own.value;
            part.by_area += own.by_area / truss.areas[beam.member];
            part.by_load_factor += own.by_load_factor;
        }
        let of_springs = truss.geometry().springs.iter().map(|spring| spring.stiffness * mode[spring.dof].powi(2));
        let mut criterion = self.of_parts(&parts, of_springs.sum(), slopes);
        for growth in self.grouping.growths(truss.geometry()) {
            criterion.by_areas[growth.variable] += growth.stiffness([mode; 2]);
        }
        criterion
    }

    /// The criterion of the taut tie with the least stretch, if there is one.
    pub fn of_loosest_tie(&mut self) -> Option<Criterion> {
        let geometry = self.truss.geometry();
        let stretch = |tie: usize| self.state.stresses[tie] / geometry.members[tie].axial_stiffness();
        let taut = geometry.ties.iter().copied().filter(|&tie| self.state.tangents.bars[tie].axial() > 0.0);
        let tie = taut.min_by(|&a, &b| stretch(a).total_cmp(&stretch(b)))?;
        let line = *geometry.members[tie].displaced(&self.state.displacements).centerline();
        let mut slopes = vec![0.0; geometry.dofs.len()];
        line.add_axial_forces(1.0, &mut slopes);
        let mut parts = vec![Reserve::default(); geometry.members.len()];
        parts[tie].value = stretch(tie);
        if let Some(imposed) = &self.truss.imposed {
            parts[tie].by_load_factor = line.elongation(&imposed.settlements) - imposed.elongations[tie];
        }
        Some(self.of_parts(&parts, 0.0, slopes))
    }

    /// The reserve is the sum of the members' `parts` and a `constant`. `slopes` are its derivatives by the
    /// displacements.
    fn of_parts(&mut self, parts: &[Reserve], constant: f64, slopes: Vec<f64>) -> Criterion {
        let Self { truss, state, factor, gravity, grouping } = self;
        let members = &truss.geometry().members;
        let mut adjoint = slopes;
        truss.geometry().keep_free_part(&mut adjoint);
        truss.structure.solve(factor, &mut adjoint);

        let mut by_load = inner_product(&adjoint, &truss.forces);
        if let Some(imposed) = &truss.imposed {
            for (index, (member, part)) in members.iter().zip(parts).enumerate() {
                by_load += part.by_load_factor
                    - member.restraint_work(&state.tangents.bars[index], imposed.on(index), &adjoint);
            }
            for (beam, tangent) in truss.geometry().beams.iter().zip(&state.tangents.beams) {
                by_load -= beam.restraint_work(tangent, imposed.on(beam.member), &adjoint);
            }
        }
        let gravity = *gravity * state.position.load_factor;
        let force = |member: usize| state.stresses[member] * truss.areas[member];
        let displaced = truss.geometry().displaced(&state.displacements, force);
        let mut by_areas = grouping.sums(|index| {
            parts[index].by_area + pseudo_load_work(&displaced.members[index], state.stresses[index], gravity, &adjoint)
        });
        for growth in grouping.growths(&displaced) {
            let load = growth.pseudo_load(state.stresses[growth.beam.member], gravity, &state.displacements);
            by_areas[growth.variable] += load.dot(&growth.beam.motion(&adjoint));
        }
        Criterion { reserve: constant + parts.iter().map(|part| part.value).sum::<f64>(), by_load, by_areas }
    }
}
