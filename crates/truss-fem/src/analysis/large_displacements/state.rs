//! One case of one design in a displaced position, which need not be in equilibrium.
//!
//! The members turn with their nodes, and the loads keep their directions.

use crate::assembly::Structure;
use crate::linear::Factor;
use crate::model::{CaseLoads, Geometry, Imposed, Sections, Stiffnesses};
use crate::slices::{accumulate, largest_magnitude};
use crate::{Error, Inertia};

/// A tie that is too long by less than this share of the largest displacement is still taut.
const JUST_TAUT: f64 = 1e-9;
/// Rounding grows with the displacements even where they strain nothing, so this share of them counts as strain.
const RIGID_SHARE: f64 = 1e-3;
/// A trace of stiffness in the slack ties lets a truss rest anywhere in the play that they leave it.
pub(super) const AT_REST: [f64; 2] = [1e-9, 1e-6];

/// A point on a case's path, or near it.
#[derive(Clone, Debug)]
pub(crate) struct Position {
    /// The factor on all that the case applies and imposes.
    pub load_factor: f64,
    /// The displacements without the settlements.
    pub free: Vec<f64>,
}

pub(crate) struct LoadedTruss<'a> {
    pub structure: &'a Structure,
    pub areas: &'a [f64],
    pub inertias: &'a [Inertia],
    /// The field of the full load, with the members' weight and the pull of settled springs.
    pub forces: Vec<f64>,
    pub imposed: Option<Imposed>,
}

pub(crate) struct State {
    pub position: Position,
    pub displacements: Vec<f64>,
    pub tangents: Stiffnesses,
    pub stresses: Vec<f64>,
    /// The forces that are out of balance.
    pub residual: Vec<f64>,
    /// An energy against which that of the residual is judged.
    pub energy_scale: f64,
}

impl<'a> LoadedTruss<'a> {
    pub fn new(structure: &'a Structure, Sections { areas, inertias }: Sections<'a>, loads: CaseLoads) -> Self {
        let CaseLoads { mut forces, gravity, imposed } = loads;
        for (member, &area) in structure.geometry.members.iter().zip(areas) {
            member.add_weight(area, gravity, &mut forces);
        }
        for beam in &structure.geometry.beams {
            beam.add_forces(&(beam.weight(gravity) * areas[beam.member]), &mut forces);
        }
        if let Some(imposed) = &imposed {
            accumulate(&mut forces, 1.0, &imposed.spring_forces);
        }
        Self { structure, areas, inertias, forces, imposed }
    }

    pub fn geometry(&self) -> &'a Geometry {
        &self.structure.geometry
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
        let count = geometry.members.len();
        let displacements = self.displacements(&position);
        let largest = largest_magnitude(&displacements);
        let mut tangents = Stiffnesses { bars: Vec::with_capacity(count), beams: Vec::new() };
        let mut stresses = Vec::with_capacity(count);
        let mut resisted = vec![0.0; displacements.len()];
        geometry.add_spring_forces(&position.free, &mut resisted);
        let mut energy_scale = 0.0;
        let mut ties = geometry.ties.iter().copied().peekable();
        let mut beams = geometry.beams.iter().zip(self.inertias).peekable();
        for (index, (member, &area)) in geometry.members.iter().zip(self.areas).enumerate() {
            let free_elongation =
                position.load_factor * self.imposed.as_ref().map_or(0.0, |all| all.elongations[index]);
            let motion = member.centerline().relative_motion(&displacements);
            let squared_motions = motion.norm_squared() + free_elongation.powi(2) + (RIGID_SHARE * largest).powi(2);
            energy_scale += area * member.axial_stiffness() * squared_motions;
            let slack_margin = ties.next_if_eq(&index).map(|_| JUST_TAUT * largest);
            let (tangent, stress) = if let Some((beam, &inertia)) = beams.next_if(|(beam, _)| beam.member == index) {
                let motion = beam.motion(&displacements);
                let free_elongation = free_elongation - beam.shortening(&motion);
                let (tangent, stress) = member.deform(area, &displacements, free_elongation, None, &mut resisted);
                let forces = beam.elastic_forces(inertia, &motion) + beam.bow_slopes(&motion) * (stress * area);
                beam.add_forces(&forces, &mut resisted);
                tangents.beams.push(beam.tangent(inertia, stress * area, &tangent, &motion));
                (tangent, stress)
            } else {
                member.deform(area, &displacements, free_elongation, slack_margin, &mut resisted)
            };
            tangents.bars.push(tangent);
            stresses.push(stress);
        }
        let mut residual = resisted;
        for (unbalanced, force) in residual.iter_mut().zip(&self.forces) {
            *unbalanced = position.load_factor * force - *unbalanced;
        }
        geometry.keep_free_part(&mut residual);
        State { position, displacements, tangents, stresses, residual, energy_scale }
    }

    /// Factorises the tangent stiffness, with the first of these shares of their own in the slack ties that makes it
    /// positive definite. Says whether one did.
    pub fn factorize(&self, state: &State, slack_shares: &[f64], factor: &mut Factor) -> bool {
        let Geometry { members, ties, .. } = self.geometry();
        let slack = || ties.iter().copied().filter(|&tie| state.tangents.bars[tie].axial() == 0.0);
        if slack().next().is_none() {
            return self.structure.factorize_tangent(factor, &state.tangents);
        }
        let mut tangents = state.tangents.clone();
        slack_shares.iter().any(|share| {
            for tie in slack() {
                tangents.bars[tie] =
                    tangents.bars[tie].with_axial(share * self.areas[tie] * members[tie].axial_stiffness());
            }
            self.structure.factorize_tangent(factor, &tangents)
        })
    }

    /// The state at a stable equilibrium, and the factor of its tangent stiffness.
    pub fn at_rest(&self, position: Position) -> Result<(State, Factor), Error> {
        let state = self.state(position);
        let mut factor = self.structure.cholesky_factor()?;
        if self.factorize(&state, &AT_REST, &mut factor) { Ok((state, factor)) } else { Err(Error::IllConditioned) }
    }
}
