use super::dof_map::DofMap;
use super::supports::{Inclines, Spring};
use crate::element::{Centerline, Element, Member, Stiffness};
use crate::slices::scatter;
use crate::{Error, Material};

/// The checked nodes, members and supports that every analysis reads.
#[derive(Clone, Debug)]
pub(crate) struct Geometry {
    pub dofs: DofMap,
    pub members: Vec<Member>,
    /// Each member's material.
    pub materials: Vec<Material>,
    /// The members that take tension only, in ascending order.
    pub ties: Vec<usize>,
    /// The mass added at each node.
    pub masses: Vec<f64>,
    pub springs: Vec<Spring>,
    pub inclines: Inclines,
}

impl Geometry {
    /// The same members between nodes at these places, which are laid out like translations.
    pub fn moved_to(&self, coordinates: &[f64]) -> Result<Self, Error> {
        Error::check_length("coordinates", self.dofs.nodes * self.dofs.dimension, coordinates.len())?;
        let mut moved = self.clone();
        for (index, (member, &material)) in moved.members.iter_mut().zip(&self.materials).enumerate() {
            *member = Member::new(Centerline::new(index, member.centerline().ends, coordinates)?, material);
        }
        Ok(moved)
    }

    /// The same members, turned as they are after these displacements.
    pub fn displaced(&self, displacements: &[f64]) -> Self {
        Self { members: self.members.iter().map(|member| member.displaced(displacements)).collect(), ..self.clone() }
    }

    /// The compiled kernel takes bars on supports that just hold axes.
    pub fn suits_compiled_kernel(&self) -> bool {
        self.springs.is_empty() && self.inclines.normals.is_empty()
    }

    /// Takes from a field all that rigid supports hold.
    pub fn keep_free_part(&self, field: &mut [f64]) {
        for dof in self.dofs.held() {
            field[dof] = 0.0;
        }
        self.inclines.project(field);
    }

    /// One of many fields without a pattern that the supports allow, from which to start an iteration.
    pub fn scattered_field(&self, index: usize) -> Vec<f64> {
        let mut field: Vec<f64> = (0..self.dofs.len()).map(|dof| scatter(index * self.dofs.len() + dof)).collect();
        self.keep_free_part(&mut field);
        field
    }

    /// Adds the forces that hold the springs at these displacements.
    pub fn add_spring_forces(&self, displacements: &[f64], out: &mut [f64]) {
        for spring in &self.springs {
            out[spring.dof] += spring.stiffness * displacements[spring.dof];
        }
    }

    /// Writes the forces that hold members of these stiffnesses at these displacements.
    pub fn write_member_forces(&self, stiffnesses: &[Stiffness], displacements: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        for (member, stiffness) in self.members.iter().zip(stiffnesses) {
            member.add_resistance(stiffness, displacements, out);
        }
    }

    /// Adds `factor` times the mass matrix times a field.
    pub fn add_inertia(&self, areas: &[f64], factor: f64, field: &[f64], out: &mut [f64]) {
        for (node, mass) in self.masses.iter().enumerate() {
            let translation = self.dofs.translation(node);
            translation.add(translation.read(field) * (factor * mass), out);
        }
        for (member, &area) in self.members.iter().zip(areas) {
            member.add_inertia(area, factor, field, out);
        }
    }

    #[inline]
    pub fn check_areas(&self, areas: &[f64]) -> Result<(), Error> {
        Error::check_length("areas", self.members.len(), areas.len())?;
        // No early exit, so that the usual case vectorises.
        let all_valid = areas.iter().fold(true, |all, &area| all & (area > 0.0) & (area < f64::INFINITY));
        if !all_valid {
            for (member, &area) in areas.iter().enumerate() {
                Error::check(area > 0.0, "area of member", member, area, "above 0")?;
            }
        }
        Ok(())
    }
}
