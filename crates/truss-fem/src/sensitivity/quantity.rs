use crate::element::Element;
use crate::model::Geometry;
use crate::{Axis, Error, Response};

/// Something whose derivatives can be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantity {
    /// The axial force in this member.
    Force(usize),
    /// The displacement of this node along this axis.
    Displacement(usize, Axis),
}

impl Quantity {
    fn check(self, geometry: &Geometry) -> Result<(), Error> {
        match self {
            Self::Force(member) => Error::check_index("member", member, geometry.members.len()),
            Self::Displacement(node, axis) => geometry.dofs.checked(node, axis).map(drop),
        }
    }

    /// Its value `qᵀu` in a field of displacements `u`, with the areas held fixed.
    #[inline]
    pub(crate) fn value(self, geometry: &Geometry, areas: &[f64], field: &[f64]) -> f64 {
        match self {
            Self::Force(member) => {
                let element = &geometry.members[member];
                areas[member] * element.axial_stiffness() * element.centerline().elongation(field)
            }
            Self::Displacement(node, axis) => field[geometry.dofs.translation(node).at(axis as usize)],
        }
    }

    /// Adds a multiple of `q`, its adjoint load.
    #[inline]
    pub(crate) fn add_adjoint_load(self, geometry: &Geometry, areas: &[f64], factor: f64, field: &mut [f64]) {
        match self {
            Self::Force(member) => {
                let element = &geometry.members[member];
                element.centerline().add_axial_forces(factor * areas[member] * element.axial_stiffness(), field);
            }
            Self::Displacement(node, axis) => field[geometry.dofs.translation(node).at(axis as usize)] += factor,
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
