//! The gradients that are wanted, and their quantities as functions of the displacements.

use super::beams::linear_form;
use super::quantity::Quantity;
use crate::{Error, Response};

impl Quantity {
    /// Its value `qᵀu` in a field of displacements `u`, with the sizes held fixed and no loads on members.
    #[inline]
    pub(super) fn value(self, response: &Response<'_>, field: &[f64]) -> f64 {
        let (geometry, areas) = (response.geometry, response.areas);
        if !geometry.beams.is_empty()
            && let Some((beam, forces, by_elongation)) = linear_form(self, response)
        {
            return forces.dot(&beam.motion(field)) + by_elongation * geometry.members[beam.member].deformation(field);
        }
        match self {
            Self::Force(member) => {
                let bar = &geometry.members[member];
                areas[member] * bar.axial_stiffness() * bar.deformation(field)
            }
            Self::Displacement(node, axis) => field[geometry.dofs.translation(node).at(axis as usize)],
            Self::Moment { .. } => 0.0,
        }
    }

    /// Adds a multiple of `q`, its adjoint load.
    #[inline]
    pub(super) fn add_adjoint_load(self, response: &Response<'_>, factor: f64, field: &mut [f64]) {
        let (geometry, areas) = (response.geometry, response.areas);
        if let Some((beam, forces, by_elongation)) = linear_form(self, response) {
            beam.add_forces(&(forces * factor), field);
            return geometry.members[beam.member].add_end_forces(factor * by_elongation, field);
        }
        match self {
            Self::Force(member) => {
                let bar = &geometry.members[member];
                bar.add_end_forces(factor * areas[member] * bar.axial_stiffness(), field);
            }
            Self::Displacement(node, axis) => field[geometry.dofs.translation(node).at(axis as usize)] += factor,
            Self::Moment { .. } => {}
        }
    }
}

/// One wanted gradient.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    /// Its position among those wanted.
    pub index: usize,
    pub quantity: Quantity,
    pub case: usize,
}

impl Row {
    pub fn checked(response: Response<'_>, wanted: &[(Quantity, usize)]) -> Result<Vec<Self>, Error> {
        for &(quantity, case) in wanted {
            Error::check_index("case", case, response.cases())?;
            quantity.check(response.geometry)?;
        }
        Ok(wanted.iter().enumerate().map(|(index, &(quantity, case))| Self { index, quantity, case }).collect())
    }

    /// The rows of each case that has any.
    pub fn by_case(rows: &[Self], cases: usize) -> Vec<Vec<Self>> {
        let mut by_case = vec![Vec::new(); cases];
        for &row in rows {
            by_case[row.case].push(row);
        }
        by_case.retain(|rows| !rows.is_empty());
        by_case
    }
}
