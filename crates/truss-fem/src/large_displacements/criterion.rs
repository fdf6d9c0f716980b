//! The stiffness `h = φᵀ K_T φ` that is left in a mode `φ`, and how the load factor `t` and the areas change it.
//!
//! Stability ends where it is 0, at a limit point or at a bifurcation, so there `dt/dA = −(dh/dA) / (dh/dt)`. Both follow
//! the displacements, by one adjoint solve. At a limit point that solve outgrows all else, and leaves the ratio of the
//! work that the pseudo-load and the load do on the mode.

use super::state::{LoadedTruss, State};
use crate::Grouping;
use crate::gradient::pseudo_load_work;
use crate::sparse::SparseFactor;
use crate::vector::{Vector, across, add_scaled, dot, inner_product};

pub(super) struct Criterion {
    pub stiffness: f64,
    pub by_load: f64,
    /// By each group's area.
    pub by_areas: Vec<f64>,
}

impl Criterion {
    /// The derivatives of the load factor at which the mode has its present stiffness.
    pub fn load_gradient(&self) -> Vec<f64> {
        self.by_areas.iter().map(|by_area| -by_area / self.by_load).collect()
    }
}

/// One member's part of `h`.
struct Part {
    value: f64,
    /// Its derivative by the motion of one end against the other.
    by_motion: Vector,
    /// Its derivative by the member's free elongation.
    by_free_elongation: f64,
}

/// `factor` is that of the state's tangent, and `gravity` acts at the full load.
pub(super) fn of_mode(
    mode: &[f64],
    truss: &LoadedTruss<'_>,
    state: &State,
    factor: &mut SparseFactor,
    gravity: Vector,
    grouping: &Grouping,
) -> Criterion {
    let geometry = truss.displaced_geometry(state);
    let dimension = geometry.dimension;
    let parts: Vec<Part> = (0..geometry.bars.len())
        .map(|member| part(state, member, geometry.bars[member].relative_motion(dimension, mode)))
        .collect();

    let mut adjoint = vec![0.0; mode.len()];
    for (bar, part) in geometry.bars.iter().zip(&parts) {
        bar.add_opposite_forces(dimension, part.by_motion, &mut adjoint);
    }
    geometry.keep_free_part(&mut adjoint);
    truss.solve(factor, &mut adjoint);

    let mut by_load = inner_product(&adjoint, &truss.forces);
    if let Some(imposed) = &truss.imposed {
        for (index, ((bar, member), part)) in geometry.bars.iter().zip(&state.members).zip(&parts).enumerate() {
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
        parts[member].value / truss.areas[member] + through_displacements
    });
    let of_springs = geometry.springs.iter().map(|spring| spring.stiffness * mode[spring.dof].powi(2));
    Criterion { stiffness: parts.iter().map(|part| part.value).chain(of_springs).sum(), by_load, by_areas }
}

fn part(state: &State, member: usize, motion: Vector) -> Part {
    let stiffness = state.members[member];
    let length = state.lengths[member];
    let stretch = dot(stiffness.direction, motion);
    let sideways = across(motion, stiffness.direction);
    let squared_sideways = dot(sideways, sideways);
    let scale = (stiffness.along - stiffness.across) / length;
    let by_turning = sideways.map(|part| 2.0 * scale * stretch * part);
    Part {
        value: dot(motion, stiffness.times(motion)),
        by_motion: add_scaled(by_turning, scale * squared_sideways, stiffness.direction),
        by_free_elongation: -stiffness.along / length * squared_sideways,
    }
}
