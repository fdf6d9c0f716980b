//! The checked nodes, members and supports that every solver reads.
//!
//! A *field* has one value for each node and axis, node by node, as displacements and nodal forces do. A *dof*
//! (degree of freedom) is an index into a field, whether or not a support holds it.

use crate::Error;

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
    /// How much a field of displacements stretches it.
    #[inline]
    pub fn elongation(&self, dimension: usize, field: &[f64]) -> f64 {
        let [from, to] = self.ends;
        let from = &field[from * dimension..][..dimension];
        let to = &field[to * dimension..][..dimension];
        self.cosines.iter().zip(from).zip(to).map(|((cosine, from), to)| cosine * (to - from)).sum()
    }

    /// Adds the nodal forces that hold it under this tension.
    #[inline]
    pub fn add_end_forces(&self, dimension: usize, tension: f64, field: &mut [f64]) {
        let [from, to] = self.ends;
        for (axis, cosine) in self.cosines[..dimension].iter().enumerate() {
            field[from * dimension + axis] -= tension * cosine;
            field[to * dimension + axis] += tension * cosine;
        }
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

#[derive(Debug)]
pub(crate) struct Geometry {
    /// 2 or 3.
    pub dimension: usize,
    pub bars: Vec<Bar>,
    /// Whether a support holds each dof.
    pub held: Vec<bool>,
    /// The mass added at each node.
    pub masses: Vec<f64>,
}

impl Geometry {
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
