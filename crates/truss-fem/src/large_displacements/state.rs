//! One case of one design in a displaced position, which need not be in equilibrium.
//!
//! A member's force is `E A (l − L)/L` along its present direction, and the loads keep their directions.

use crate::geometry::Geometry;
use crate::loads::{CaseLoads, Imposed};
use crate::sparse::SparseFactor;
use crate::structure::Structure;
use crate::tangent::MemberStiffness;
use crate::vector::{accumulate, add_scaled, dot, largest_magnitude};

/// A tie that is too long by less than this share of the largest displacement is still taut.
const JUST_TAUT: f64 = 1e-9;
/// Rounding grows with the displacements even where they strain nothing, so this share of them counts as strain.
const RIGID_SHARE: f64 = 1e-3;

/// A point on a case's path, or near it.
#[derive(Clone, Debug)]
pub(super) struct Position {
    /// The factor on all that the case applies and imposes.
    pub load_factor: f64,
    /// The displacements without the settlements.
    pub free: Vec<f64>,
}

pub(super) struct LoadedTruss<'a> {
    pub structure: &'a Structure,
    pub areas: &'a [f64],
    /// At the full load, with the members' weight and the pull of settled springs.
    pub forces: Vec<f64>,
    pub imposed: Option<Imposed>,
}

pub(super) struct State {
    pub position: Position,
    pub displacements: Vec<f64>,
    pub members: Vec<MemberStiffness>,
    pub lengths: Vec<f64>,
    pub stresses: Vec<f64>,
    /// The forces that are out of balance.
    pub residual: Vec<f64>,
    /// An energy against which that of the residual is judged.
    pub energy_scale: f64,
}

impl<'a> LoadedTruss<'a> {
    pub fn new(structure: &'a Structure, areas: &'a [f64], loads: CaseLoads) -> Self {
        let CaseLoads { mut forces, gravity, imposed } = loads;
        for (bar, &area) in structure.geometry.bars.iter().zip(areas) {
            bar.add_weight(structure.geometry.dimension, area, gravity, &mut forces);
        }
        if let Some(imposed) = &imposed {
            accumulate(&mut forces, 1.0, &imposed.spring_forces);
        }
        Self { structure, areas, forces, imposed }
    }

    pub fn geometry(&self) -> &'a Geometry {
        &self.structure.geometry
    }

    /// At the full load.
    pub fn free_elongation(&self, member: usize) -> f64 {
        self.imposed.as_ref().map_or(0.0, |imposed| imposed.elongations[member])
    }

    pub fn displacements(&self, position: &Position) -> Vec<f64> {
        let mut displacements = position.free.clone();
        if let Some(imposed) = &self.imposed {
            accumulate(&mut displacements, position.load_factor, &imposed.settlements);
        }
        displacements
    }

    pub fn state(&self, position: Position) -> State {
        let geometry = self.geometry();
        let count = geometry.bars.len();
        let displacements = self.displacements(&position);
        let largest = largest_magnitude(&displacements);
        let (mut members, mut lengths, mut stresses) =
            (Vec::with_capacity(count), Vec::with_capacity(count), Vec::with_capacity(count));
        let mut resisted = vec![0.0; displacements.len()];
        geometry.add_spring_forces(&position.free, &mut resisted);
        let mut energy_scale = 0.0;
        let mut ties = geometry.ties.iter().copied().peekable();
        for (member, (bar, &area)) in geometry.bars.iter().zip(self.areas).enumerate() {
            let motion = bar.relative_motion(geometry.dimension, &displacements);
            let span = add_scaled(motion, bar.length, bar.cosines);
            let length = dot(span, span).sqrt();
            // `l − L`, without the cancellation.
            let lengthening =
                (2.0 * bar.length * dot(bar.cosines, motion) + dot(motion, motion)) / (length + bar.length);
            let free_elongation = position.load_factor * self.free_elongation(member);
            let stretch = lengthening - free_elongation;
            let is_tie = ties.next_if_eq(&member).is_some();
            let stress = bar.stiffness * if is_tie { stretch.max(0.0) } else { stretch };
            let is_slack = is_tie && stretch < -JUST_TAUT * largest;
            let direction = span.map(|part| part / length);
            bar.add_opposite_forces(geometry.dimension, direction.map(|part| stress * area * part), &mut resisted);

            let stiffness = area * bar.stiffness;
            let along = if is_slack { 0.0 } else { stiffness };
            members.push(MemberStiffness { direction, along, across: stress * area / length });
            lengths.push(length);
            stresses.push(stress);
            energy_scale +=
                stiffness * (dot(motion, motion) + free_elongation.powi(2) + (RIGID_SHARE * largest).powi(2));
        }
        let mut residual = resisted;
        for (unbalanced, force) in residual.iter_mut().zip(&self.forces) {
            *unbalanced = position.load_factor * force - *unbalanced;
        }
        geometry.keep_free_part(&mut residual);
        State { position, displacements, members, lengths, stresses, residual, energy_scale }
    }

    /// Factorises the tangent stiffness, with the first of these shares of their own in the slack ties that makes it
    /// positive definite. Says whether one did.
    pub fn factorize(&self, state: &State, slack_shares: &[f64], factor: &mut SparseFactor) -> bool {
        let Structure { geometry, pattern, .. } = self.structure;
        let slack = || geometry.ties.iter().copied().filter(|&tie| state.members[tie].along == 0.0);
        if slack().next().is_none() {
            return factor.factorize_tangent(geometry, pattern, &state.members);
        }
        let mut members = state.members.clone();
        slack_shares.iter().any(|share| {
            for tie in slack() {
                members[tie].along = share * self.areas[tie] * geometry.bars[tie].stiffness;
            }
            factor.factorize_tangent(geometry, pattern, &members)
        })
    }

    pub fn solve(&self, factor: &mut SparseFactor, fields: &mut [f64]) {
        factor.solve(&self.structure.geometry, &self.structure.pattern, fields);
    }

    /// The geometry with each member in its present direction.
    pub fn displaced_geometry(&self, state: &State) -> Geometry {
        let mut geometry = self.geometry().clone();
        for (bar, member) in geometry.bars.iter_mut().zip(&state.members) {
            bar.cosines = member.direction;
        }
        geometry
    }
}
