//! A reserve `h` that is 0 where stability ends, and how the load factor `t` and the areas change it. There
//! `dt/dA = −(dh/dA) / (dh/dt)`, and both follow the displacements, by one adjoint solve.
//!
//! At a limit point or a bifurcation, the reserve is the stiffness `φᵀ K_T φ` that is left in the mode `φ` that gives
//! way. Where a tie goes slack and the truss gives way at once, it is that tie's stretch.

use super::state::{LoadedTruss, State};
use crate::Grouping;
use crate::gradient::pseudo_load_work;
use crate::sparse::SparseFactor;
use crate::vector::{Vector, across, add_scaled, dot, inner_product};

pub(super) struct Criterion {
    pub reserve: f64,
    pub by_load: f64,
    /// By each group's area.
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

/// One member's part of `h`.
#[derive(Clone, Copy, Default)]
struct Part {
    value: f64,
    by_area: f64,
    /// Its derivative by the motion of one end against the other.
    by_motion: Vector,
    /// Its derivative by the member's free elongation.
    by_free_elongation: f64,
}

/// A state in equilibrium, with all that its criteria share.
pub(super) struct Judge<'a> {
    pub truss: &'a LoadedTruss<'a>,
    pub state: State,
    /// That of the state's tangent.
    pub factor: SparseFactor,
    /// At the full load.
    pub gravity: Vector,
    pub grouping: &'a Grouping,
}

impl Judge<'_> {
    pub fn of_mode(&mut self, mode: &[f64]) -> Criterion {
        let geometry = self.truss.geometry();
        let bars = geometry.bars.iter().zip(self.truss.areas).enumerate();
        let parts: Vec<Part> = bars
            .map(|(member, (bar, &area))| {
                part(&self.state, member, area, bar.relative_motion(geometry.dimension, mode))
            })
            .collect();
        let of_springs = geometry.springs.iter().map(|spring| spring.stiffness * mode[spring.dof].powi(2));
        self.of_parts(&parts, of_springs.sum())
    }

    /// That of the taut tie with the least stretch, if there is one.
    pub fn of_loosest_tie(&mut self) -> Option<Criterion> {
        let geometry = self.truss.geometry();
        let stretch = |tie: usize| self.state.stresses[tie] / geometry.bars[tie].stiffness;
        let taut = geometry.ties.iter().copied().filter(|&tie| self.state.members[tie].along > 0.0);
        let tie = taut.min_by(|&a, &b| stretch(a).total_cmp(&stretch(b)))?;
        let mut parts = vec![Part::default(); geometry.bars.len()];
        parts[tie] = Part {
            value: stretch(tie),
            by_area: 0.0,
            by_motion: self.state.members[tie].direction,
            by_free_elongation: -1.0,
        };
        Some(self.of_parts(&parts, 0.0))
    }

    fn of_parts(&mut self, parts: &[Part], constant: f64) -> Criterion {
        let Self { truss, state, factor, gravity, grouping } = self;
        let geometry = truss.displaced_geometry(state);
        let dimension = geometry.dimension;
        let mut adjoint = vec![0.0; geometry.field_len()];
        for (bar, part) in geometry.bars.iter().zip(parts) {
            bar.add_opposite_forces(dimension, part.by_motion, &mut adjoint);
        }
        geometry.keep_free_part(&mut adjoint);
        truss.solve(factor, &mut adjoint);

        let mut by_load = inner_product(&adjoint, &truss.forces);
        if let Some(imposed) = &truss.imposed {
            for (index, ((bar, member), part)) in geometry.bars.iter().zip(&state.members).zip(parts).enumerate() {
                let settled = bar.relative_motion(dimension, &imposed.settlements);
                let free_elongation = imposed.elongations[index];
                let pull = add_scaled(member.times(settled), -member.along * free_elongation, member.direction);
                by_load += dot(part.by_motion, settled) + part.by_free_elongation * free_elongation
                    - dot(pull, bar.relative_motion(dimension, &adjoint));
            }
        }
        let gravity = gravity.map(|part| part * state.position.load_factor);
        let by_areas = grouping.sums(|member| {
            let through_displacements = pseudo_load_work(&geometry, member, state.stresses[member], gravity, &adjoint);
            parts[member].by_area + through_displacements
        });
        Criterion { reserve: constant + parts.iter().map(|part| part.value).sum::<f64>(), by_load, by_areas }
    }
}

fn part(state: &State, member: usize, area: f64, motion: Vector) -> Part {
    let stiffness = state.members[member];
    let length = state.lengths[member];
    let stretch = dot(stiffness.direction, motion);
    let sideways = across(motion, stiffness.direction);
    let squared_sideways = dot(sideways, sideways);
    let scale = (stiffness.along - stiffness.across) / length;
    let by_turning = sideways.map(|part| 2.0 * scale * stretch * part);
    let value = dot(motion, stiffness.times(motion));
    Part {
        value,
        by_area: value / area,
        by_motion: add_scaled(by_turning, scale * squared_sideways, stiffness.direction),
        by_free_elongation: -stiffness.along / length * squared_sideways,
    }
}
