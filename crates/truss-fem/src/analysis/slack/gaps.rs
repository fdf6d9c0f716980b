//! The slack ties of each case, from the factor of the truss with every tie taut.

use super::release::{Failure, Influence, Opening, State};
use crate::Error;
use crate::analysis::response::Response;
use crate::assembly::{Structure, largest_motion};
use crate::element::{Centerline, Vector};
use crate::linear::Factor;
use crate::slices::largest_magnitude;

/// A tie is compressed if its force is more than this share of the largest in the truss…
const FORCE_NOISE: f64 = 1e-10;
/// …and more than the rounding of the displacements explains.
const DISPLACEMENT_NOISE: f64 = 1e-12;

/// A nudge pushes every node along this, which no plane of symmetry is likely to hold…
const NUDGE: Vector = Vector::new(1.0, 0.73, 0.41);
/// …and a little at random, so that it also twists the truss.
const NUDGE_SCATTER: f64 = 0.1;
/// Compression topples a loose truss if it outweighs tension by this share of both.
const TOPPLING: f64 = 1e-6;

/// The members that are slack in one case. With play there are two such lists, one for either end of it.
pub(super) type Leans = (Vec<usize>, Option<Vec<usize>>);

/// What gaps in the ties do to the taut truss. With `k` a tie's stiffness, its gap is scaled by `√k` and its force by
/// `1/√k`, which makes the matrix between them a projection.
pub(super) struct Gaps<'a> {
    structure: &'a Structure,
    factor: &'a mut Factor,
    areas: &'a [f64],
    /// Each tie's `√k`.
    scales: Vec<f64>,
    /// Each tie's [influence](Influence), which all cases share. It is empty until needed.
    columns: Vec<Vec<f64>>,
}

impl<'a> Gaps<'a> {
    pub fn new(structure: &'a Structure, factor: &'a mut Factor, areas: &'a [f64]) -> Self {
        let geometry = &structure.geometry;
        let scales =
            geometry.ties.iter().map(|&tie| (areas[tie] * geometry.members[tie].axial_stiffness()).sqrt()).collect();
        Self { structure, factor, areas, scales, columns: vec![Vec::new(); geometry.ties.len()] }
    }

    /// `response` is that with every tie taut.
    pub fn leans(&mut self, response: Response<'_>, case: usize) -> Result<Leans, Error> {
        let (forces, noise) = self.scaled_forces(response, case);
        let mut state = State::settled(self, forces, &noise).map_err(|failure| self.error(failure, case))?;
        if state.idle_ties(&noise).is_empty() {
            return Ok((self.slack_members(&state), None));
        }
        let mut nudge = self.nudge();
        let mut lean = || {
            let endless = state.lean(self, &nudge, &noise).map_err(|failure| self.error(failure, case))?;
            for opening in endless {
                if self.topples(response, case, &state, &opening) {
                    return Err(self.error(Failure::Mechanism(opening), case));
                }
            }
            nudge.iter_mut().for_each(|force| *force = -*force);
            Ok(self.slack_members(&state))
        };
        let first = lean()?;
        let second = Some(lean()?).filter(|second| *second != first);
        Ok((first, second))
    }

    fn slack_members(&self, state: &State) -> Vec<usize> {
        let mut members: Vec<usize> = state.slack.iter().map(|&tie| self.structure.geometry.ties[tie]).collect();
        members.sort_unstable();
        members
    }

    fn error(&mut self, failure: Failure, case: usize) -> Error {
        let Failure::Mechanism(opening) = failure else { return Error::NoConvergence };
        let geometry = &self.structure.geometry;
        let (node, axis, direction) = largest_motion(geometry, &self.displacements(&opening));
        let member = opening.last().map_or(0, |&(tie, _)| geometry.ties[tie]);
        Error::SlackMechanism { case, member, node, axis, direction }
    }

    /// Whether the members' forces would drive a motion that nothing resists, once it had begun.
    fn topples(&mut self, response: Response<'_>, case: usize, state: &State, opening: &Opening) -> bool {
        let geometry = &self.structure.geometry;
        let gaps = state.open_gaps();
        let (motion, relief) = (self.displacements(opening), self.displacements(&gaps));
        let noise = DISPLACEMENT_NOISE * (largest_magnitude(response.displacements(case)) + largest_magnitude(&relief));
        let motion_noise = (TOPPLING * largest_magnitude(&motion)).powi(2);
        let slack = self.slack_members(state);
        let (mut net, mut gross) = (0.0, 0.0);
        for (index, member) in geometry.members.iter().enumerate() {
            let (line, stiffness) = (member.centerline(), member.axial_stiffness());
            let stretch = response.stresses(case)[index] / stiffness + line.elongation(&relief);
            if stretch.abs() > noise && slack.binary_search(&index).is_err() {
                let sideways = line.sideways_motion(&motion).norm_squared();
                let force_per_length = self.areas[index] * stiffness * stretch / line.length;
                net += force_per_length * sideways;
                gross += force_per_length.abs() * (sideways + motion_noise);
            }
        }
        net < -TOPPLING * gross
    }

    /// The forces that a nudge causes in the ties.
    fn nudge(&mut self) -> Vec<f64> {
        let geometry = &self.structure.geometry;
        let mut field: Vec<f64> = geometry.scattered_field(0).iter().map(|force| NUDGE_SCATTER * force).collect();
        (0..geometry.dofs.nodes).for_each(|node| geometry.dofs.translation(node).add(NUDGE, &mut field));
        geometry.keep_free_part(&mut field);
        self.structure.solve(self.factor, &mut field);
        self.forces_in_ties(&field)
    }

    fn line(&self, tie: usize) -> &Centerline {
        self.structure.geometry.members[self.structure.geometry.ties[tie]].centerline()
    }

    fn forces_in_ties(&self, displacements: &[f64]) -> Vec<f64> {
        self.scales.iter().enumerate().map(|(tie, scale)| self.line(tie).elongation(displacements) * scale).collect()
    }

    /// Each tie's force, and how much of it may be rounding.
    fn scaled_forces(&self, response: Response<'_>, case: usize) -> (Vec<f64>, Vec<f64>) {
        let geometry = &self.structure.geometry;
        let members = response.forces(case).zip(self.areas).zip(&geometry.members);
        let all: Vec<f64> =
            members.map(|((force, area), member)| force / (area * member.axial_stiffness()).sqrt()).collect();
        let of_forces = FORCE_NOISE * largest_magnitude(&all);
        let of_displacements = DISPLACEMENT_NOISE * largest_magnitude(response.displacements(case));
        let noise = self.scales.iter().map(|scale| of_forces + of_displacements * scale).collect();
        (geometry.ties.iter().map(|&tie| all[tie]).collect(), noise)
    }

    /// The displacements as some ties are shortened by these gaps.
    fn displacements(&mut self, gaps: &[(usize, f64)]) -> Vec<f64> {
        let geometry = &self.structure.geometry;
        let mut field = vec![0.0; geometry.dofs.len()];
        for &(tie, gap) in gaps {
            self.line(tie).add_axial_forces(-gap * self.scales[tie], &mut field);
        }
        geometry.keep_free_part(&mut field);
        self.structure.solve(self.factor, &mut field);
        field
    }
}

impl Influence for Gaps<'_> {
    fn of_gap_in(&mut self, tie: usize) -> &[f64] {
        if self.columns[tie].is_empty() {
            let field = self.displacements(&[(tie, 1.0)]);
            self.columns[tie] = self.forces_in_ties(&field);
            self.columns[tie][tie] += 1.0;
        }
        &self.columns[tie]
    }
}
