//! Vectors of three components, and their places in a field.
//!
//! A *field* has one value for each degree of freedom, or *dof*, as displacements and nodal forces do.

use std::ops::Range;

/// In a plane, the third component is 0.
pub(crate) type Vector = nalgebra::Vector3<f64>;
/// The part of a matrix between two vectors, row by row.
pub(crate) type Block = [Vector; 3];

pub(crate) const IDENTITY: Block = [Vector::new(1.0, 0.0, 0.0), Vector::new(0.0, 1.0, 0.0), Vector::new(0.0, 0.0, 1.0)];

/// What is left of `vector` without its part along a unit vector.
#[inline(always)]
pub(crate) fn across(vector: Vector, unit: Vector) -> Vector {
    vector - unit * vector.dot(&unit)
}

#[inline]
pub(crate) fn padded(components: &[f64]) -> Vector {
    Vector::from_fn(|axis, _| components.get(axis).copied().unwrap_or(0.0))
}

/// The two or three consecutive dofs that hold one vector, such as a node's translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct VectorDofs {
    pub first: u32,
    pub count: u32,
}

impl VectorDofs {
    /// The dof of one component.
    #[inline(always)]
    pub fn at(self, axis: usize) -> usize {
        self.first as usize + axis
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.at(0)..self.at(self.count as usize)
    }

    #[inline(always)]
    pub fn read(self, field: &[f64]) -> Vector {
        let in_plane = &field[self.at(0)..self.at(2)];
        Vector::new(in_plane[0], in_plane[1], if self.count == 3 { field[self.at(2)] } else { 0.0 })
    }

    #[inline(always)]
    pub fn add(self, vector: Vector, field: &mut [f64]) {
        let in_plane = &mut field[self.at(0)..self.at(2)];
        in_plane[0] += vector.x;
        in_plane[1] += vector.y;
        if self.count == 3 {
            field[self.at(2)] += vector.z;
        }
    }

    /// The sum of those of a vector's components that have a dof.
    #[inline(always)]
    pub fn sum(self, vector: Vector) -> f64 {
        if self.count == 3 { vector.x + vector.y + vector.z } else { vector.x + vector.y }
    }
}
