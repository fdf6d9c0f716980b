//! The checked nodes, members and supports that every solver reads.
//!
//! A *field* has one value for each node and axis, node by node, as displacements and nodal forces do. A *dof*
//! (degree of freedom) is an index into a field, whether or not a support holds it.

use crate::supports::{Inclines, Spring};
use crate::vector::Vector;
use crate::{Error, Material};

/// A member.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bar {
    /// The node that it runs from, and the one that it runs to.
    pub ends: [usize; 2],
    /// Its direction cosines. The third is 0 in a plane.
    pub cosines: [f64; 3],
    /// `E / L`: its axial stiffness per unit of area.
    pub stiffness: f64,
    /// `ρ L`: its mass per unit of area.
    pub mass: f64,
    pub length: f64,
}

impl Bar {
    /// The member at this index, with the coordinates of its ends.
    pub fn new(member: usize, ends: [usize; 2], [from, to]: [&[f64]; 2], material: Material) -> Result<Self, Error> {
        let mut span = [0.0; 3];
        for ((span, from), to) in span.iter_mut().zip(from).zip(to) {
            *span = to - from;
        }
        let length = span.iter().map(|span| span * span).sum::<f64>().sqrt();
        Error::check_finite("length of member", member, length)?;
        if length == 0.0 {
            return Err(Error::ZeroLength { member });
        }
        Ok(Self {
            ends,
            cosines: span.map(|span| span / length),
            stiffness: material.youngs_modulus / length,
            mass: material.density * length,
            length,
        })
    }

    /// How much a field of displacements stretches it.
    #[inline]
    pub fn elongation(&self, dimension: usize, field: &[f64]) -> f64 {
        let [from, to] = self.ends;
        let from = &field[from * dimension..][..dimension];
        let to = &field[to * dimension..][..dimension];
        self.cosines.iter().zip(from).zip(to).map(|((cosine, from), to)| cosine * (to - from)).sum()
    }

    /// How far its second end moves in a field, as seen from its first.
    #[inline]
    pub fn relative_motion(&self, dimension: usize, field: &[f64]) -> Vector {
        let [from, to] = self.ends.map(|end| end * dimension);
        std::array::from_fn(|axis| if axis < dimension { field[to + axis] - field[from + axis] } else { 0.0 })
    }

    /// Adds a force at its second end, and the opposite at its first.
    #[inline]
    pub fn add_opposite_forces(&self, dimension: usize, force: Vector, field: &mut [f64]) {
        let [from, to] = self.ends;
        for (axis, component) in force[..dimension].iter().enumerate() {
            field[from * dimension + axis] -= component;
            field[to * dimension + axis] += component;
        }
    }

    /// Adds the nodal forces that hold it under this tension.
    #[inline]
    pub fn add_end_forces(&self, dimension: usize, tension: f64, field: &mut [f64]) {
        self.add_opposite_forces(dimension, self.cosines.map(|cosine| tension * cosine), field);
    }

    /// Adds its weight at `area`, half at each end.
    #[inline]
    pub fn add_weight(&self, dimension: usize, area: f64, gravity: [f64; 3], field: &mut [f64]) {
        for end in self.ends {
            for (load, gravity) in field[end * dimension..][..dimension].iter_mut().zip(gravity) {
                *load += 0.5 * self.mass * area * gravity;
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Geometry {
    /// 2 or 3.
    pub dimension: usize,
    pub bars: Vec<Bar>,
    /// Whether a support holds each dof.
    pub held: Vec<bool>,
    /// The mass added at each node.
    pub masses: Vec<f64>,
    pub springs: Vec<Spring>,
    pub inclines: Inclines,
    /// The members that take tension only, in ascending order.
    pub ties: Vec<usize>,
    /// Each member's.
    pub materials: Vec<Material>,
}

impl Geometry {
    /// The same members between nodes at these places, which are laid out as a field.
    pub fn moved_to(&self, coordinates: &[f64]) -> Result<Self, Error> {
        Error::check_length("coordinates", self.field_len(), coordinates.len())?;
        let mut moved = self.clone();
        for (member, (bar, &material)) in moved.bars.iter_mut().zip(&self.materials).enumerate() {
            let places = bar.ends.map(|node| &coordinates[node * self.dimension..][..self.dimension]);
            *bar = Bar::new(member, bar.ends, places, material)?;
        }
        Ok(moved)
    }

    /// The number of nodes.
    #[inline]
    pub fn nodes(&self) -> usize {
        self.masses.len()
    }

    /// The number of values in a field.
    #[inline]
    pub fn field_len(&self) -> usize {
        self.held.len()
    }

    pub fn free_dofs(&self) -> impl Iterator<Item = usize> {
        (0..self.field_len()).filter(|&dof| !self.held[dof])
    }

    pub fn held_dofs(&self) -> impl Iterator<Item = usize> {
        (0..self.field_len()).filter(|&dof| self.held[dof])
    }

    /// Whether every support just holds axes.
    pub fn has_plain_supports(&self) -> bool {
        self.springs.is_empty() && self.inclines.is_empty()
    }

    /// Takes from a field all that rigid supports hold.
    pub fn keep_free_part(&self, field: &mut [f64]) {
        for dof in self.held_dofs() {
            field[dof] = 0.0;
        }
        self.inclines.project(self.dimension, field);
    }

    /// Adds the forces that hold the springs at these displacements.
    pub fn add_spring_forces(&self, displacements: &[f64], field: &mut [f64]) {
        for spring in &self.springs {
            field[spring.dof] += spring.stiffness * displacements[spring.dof];
        }
    }

    #[inline]
    pub fn check_areas(&self, areas: &[f64]) -> Result<(), Error> {
        Error::check_length("areas", self.bars.len(), areas.len())?;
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
