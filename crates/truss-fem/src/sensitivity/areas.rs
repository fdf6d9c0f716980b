//! Exact derivatives of forces and displacements by the sizes, from the factorisation at hand.
//!
//! `K du/dA = df/dA − σ b` for a member with stress `σ` and deformation `bᵀu`. The right-hand side is its
//! *pseudo-load*. The direct method solves this for each group and case; the adjoint method solves once for each
//! quantity, whatever the cases.

use super::beams::Growth;
use super::grouping::Grouping;
use super::quantity::Quantity;
use super::row::Row;
use crate::analysis::Lean;
use crate::element::{Bar, Vector};
use crate::{Error, Response, Solution};

/// Fields solved together: enough for matrix products to pay, and few enough to stay in cache.
pub(super) const FIELDS_AT_ONCE: usize = 48;

impl Solution<'_> {
    /// The derivatives of each wanted pair of a quantity and a case by each group's size, pair after pair.
    ///
    /// Self-weight is followed, and slack members stay slack. It takes the direct or the adjoint method, whichever
    /// needs fewer solves.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or a pair refers to nothing.
    pub fn gradients(&mut self, grouping: &Grouping, wanted: &[(Quantity, usize)]) -> Result<Vec<f64>, Error> {
        grouping.check(self.0.truss.geometry())?;
        let rows = Row::checked(self.response(), wanted)?;
        let mut slopes = vec![0.0; rows.len() * grouping.members.len()];
        // Where members go slack, each case has a stiffness of its own.
        let has_ties = self.0.has_ties();
        for rows in if has_ties { Row::by_case(&rows, self.response().cases()) } else { vec![rows] } {
            let slack_in = has_ties.then(|| rows[0].case);
            self.0.factorize_for(slack_in, Lean::Reported)?;
            let response = self.response();
            let taut_areas = slack_in.map(|case| response.taut_areas(case));
            let response = Response { areas: taut_areas.as_deref().unwrap_or(response.areas), ..response };
            Jacobian { solve: &mut |fields| self.0.solve(fields), response, grouping, slopes: &mut slopes }.fill(&rows);
        }
        Ok(slopes)
    }
}

/// The gradients being computed.
pub(super) struct Jacobian<'a> {
    /// Turns consecutive fields of forces into displacements.
    pub solve: &'a mut dyn FnMut(&mut [f64]),
    /// With the members' directions that `solve` has, and no area in a member that it leaves out.
    pub response: Response<'a>,
    pub grouping: &'a Grouping,
    /// Row after row, a slope for each group.
    pub slopes: &'a mut [f64],
}

impl Jacobian<'_> {
    pub fn fill(&mut self, rows: &[Row]) {
        let growths = self.grouping.growths(self.response.geometry);
        let mut sorted = rows.to_vec();
        sorted.sort_by_key(|row| row.quantity);
        let by_quantity: Vec<&[Row]> = sorted.chunk_by(|a, b| a.quantity == b.quantity).collect();
        let by_case = Row::by_case(rows, self.response.cases());
        let adjoint_solves = by_quantity.len();
        let direct_solves = self.grouping.members.len() * by_case.len();
        if adjoint_solves < direct_solves {
            for quantities in by_quantity.chunks(FIELDS_AT_ONCE) {
                self.fill_adjoint(quantities, &growths);
            }
        } else {
            for rows in &by_case {
                self.fill_direct(rows, &growths);
            }
        }
        self.add_explicit_terms(rows, &growths);
    }

    /// The direct method for `rows`, which share one case: each group's pseudo-load gives its `du/dA`.
    fn fill_direct(&mut self, rows: &[Row], growths: &[Growth<'_>]) {
        let Self { response, grouping, .. } = *self;
        let geometry = response.geometry;
        let groups = grouping.members.len();
        let case = rows[0].case;
        let stresses = response.stresses(case);
        let gravity = response.loads.gravity(case);
        let pseudo_load = |&group: &usize, field: &mut [f64]| {
            for &member in &grouping.members[group] {
                add_pseudo_load(&geometry.members[member], stresses[member], gravity, 1.0, field);
            }
            for growth in growths.iter().filter(|growth| growth.variable == group) {
                growth.beam.add_forces(&growth.pseudo_load_in(response, case), field);
            }
        };
        for (chunk, some_groups) in Vec::from_iter(0..groups).chunks(FIELDS_AT_ONCE).enumerate() {
            let first_group = chunk * FIELDS_AT_ONCE;
            let fields = solved_fields(response, some_groups, pseudo_load, self.solve);
            for row in rows {
                let slopes = &mut self.slopes[row.index * groups + first_group..];
                for (slope, field) in slopes.iter_mut().zip(fields.chunks(geometry.dofs.len())) {
                    *slope = row.quantity.value(&response, field);
                }
            }
        }
    }

    /// The adjoint method for `quantities`, each a list of rows that share one quantity: a slope is the work of the
    /// group's pseudo-load on the quantity's adjoint displacements.
    fn fill_adjoint(&mut self, quantities: &[&[Row]], growths: &[Growth<'_>]) {
        let Self { response, grouping, .. } = *self;
        let geometry = response.geometry;
        let groups = grouping.members.len();
        let load = |rows: &&[Row], field: &mut [f64]| rows[0].quantity.add_adjoint_load(&response, 1.0, field);
        let fields = solved_fields(response, quantities, load, self.solve);
        // The beams' pseudo-loads in each case, once they are needed.
        let mut on_beams = vec![Vec::new(); response.cases()];
        let mut deformations = vec![0.0; geometry.members.len()];
        for (&rows, field) in quantities.iter().zip(fields.chunks(geometry.dofs.len())) {
            for (deformation, member) in deformations.iter_mut().zip(&geometry.members) {
                *deformation = member.deformation(field);
            }
            let motions = Vec::from_iter(growths.iter().map(|growth| growth.beam.motion(field)));
            for row in rows {
                let stresses = response.stresses(row.case);
                let slopes = &mut self.slopes[row.index * groups..][..groups];
                for (slope, members) in slopes.iter_mut().zip(&grouping.members) {
                    *slope = members.iter().map(|&member| -stresses[member] * deformations[member]).sum();
                }
                let gravity = response.loads.gravity(row.case);
                for axis in (0..3).filter(|&axis| gravity[axis] != 0.0) {
                    for (slope, members) in slopes.iter_mut().zip(&grouping.members) {
                        let works = members.iter().map(|&member| geometry.members[member].weight_work(axis, field));
                        *slope += gravity[axis] * works.sum::<f64>();
                    }
                }
                let loads = &mut on_beams[row.case];
                loads.extend(growths[loads.len()..].iter().map(|growth| growth.pseudo_load_in(response, row.case)));
                for ((growth, load), motion) in growths.iter().zip(&*loads).zip(&motions) {
                    slopes[growth.variable] += load.dot(motion);
                }
            }
        }
    }

    /// A force `σ A` also depends on its own member's area directly, and a moment on its own beam's size.
    fn add_explicit_terms(&mut self, rows: &[Row], growths: &[Growth<'_>]) {
        let groups = self.grouping.members.len();
        for row in rows {
            if let Quantity::Force(member) = row.quantity
                && let Some(group) = self.grouping.of_member[member]
            {
                self.slopes[row.index * groups + group] += self.response.stresses(row.case)[member];
            }
            for growth in growths {
                self.slopes[row.index * groups + growth.variable] +=
                    growth.explicit_term(row.quantity, self.response, row.case);
            }
        }
    }
}

/// The displacements under one field of forces for each of `sources`, which `load` fills in.
pub(super) fn solved_fields<T>(
    response: Response<'_>,
    sources: &[T],
    load: impl Fn(&T, &mut [f64]),
    solve: &mut dyn FnMut(&mut [f64]),
) -> Vec<f64> {
    let field_len = response.geometry.dofs.len();
    let mut fields = vec![0.0; sources.len() * field_len];
    for (source, field) in sources.iter().zip(fields.chunks_mut(field_len)) {
        load(source, field);
        for &dof in &response.loads.held_dofs {
            field[dof] = 0.0;
        }
    }
    solve(&mut fields);
    fields
}

/// Adds a member's pseudo-load for this growth of its area.
#[inline]
pub(super) fn add_pseudo_load(member: &Bar, stress: f64, gravity: Vector, growth: f64, field: &mut [f64]) {
    member.add_end_forces(-stress * growth, field);
    if gravity != Vector::zeros() {
        member.add_weight(growth, gravity, field);
    }
}

/// The work that a member's pseudo-load does on a field of adjoint displacements.
#[inline]
pub(super) fn pseudo_load_work(member: &Bar, stress: f64, gravity: Vector, field: &[f64]) -> f64 {
    let of_weight =
        (0..3).filter(|&axis| gravity[axis] != 0.0).map(|axis| gravity[axis] * member.weight_work(axis, field));
    of_weight.sum::<f64>() - stress * member.deformation(field)
}
