//! Supports that do more than hold an axis: springs, and rollers on an incline.
//!
//! With `P` the projection onto the directions in which the rollers slide, `K u = f` becomes
//! `(P K P + s (I − P)) u = P f` for any `s > 0`. That is exact, and leaves every field in the global axes.

use crate::element::{Vector, VectorDofs, across};

/// A normal of which no more than this share is new holds nothing that was not held.
const ALREADY_HELD: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spring {
    pub dof: usize,
    pub stiffness: f64,
}

/// The directions in which translations are held, other than axes.
#[derive(Clone, Debug)]
pub(crate) struct Inclines {
    /// In the order of the dofs. The normals of one node are of unit length, and square to each other and to its held
    /// axes.
    pub normals: Vec<(VectorDofs, Vector)>,
}

impl Inclines {
    /// Takes normals that are finite and not 0. A node that they leave no way to move is marked in `is_held` instead.
    pub fn new(mut given: Vec<(VectorDofs, Vector)>, is_held: &mut [bool]) -> Self {
        given.sort_by_key(|&(dofs, _)| dofs);
        let mut normals = Vec::new();
        for of_node in given.chunk_by(|a, b| a.0 == b.0) {
            let dofs = of_node[0].0;
            let is_held = &mut is_held[dofs.range()];
            let mut own: Vec<Vector> = Vec::new();
            for &(_, normal) in of_node {
                let is_free = |axis: usize| is_held.get(axis) == Some(&false);
                let free_part =
                    Vector::from_fn(|axis, _| if is_free(axis) { normal[axis] / normal.amax() } else { 0.0 });
                let new_part = own.iter().copied().fold(free_part, across);
                own.extend(new_part.try_normalize(ALREADY_HELD));
            }
            if own.len() == is_held.iter().filter(|&&is_held| !is_held).count() {
                is_held.fill(true);
            } else {
                normals.extend(own.into_iter().map(|normal| (dofs, normal)));
            }
        }
        Self { normals }
    }

    pub fn normals_of(&self, dofs: VectorDofs) -> impl Iterator<Item = Vector> {
        let first = self.normals.partition_point(|&(other, _)| other < dofs);
        self.normals[first..].iter().take_while(move |&&(other, _)| other == dofs).map(|&(_, normal)| normal)
    }

    /// `P v` at one node.
    pub fn sliding_part(&self, dofs: VectorDofs, vector: Vector) -> Vector {
        self.normals_of(dofs).fold(vector, across)
    }

    /// Replaces a field `v` by `P v`.
    pub fn project(&self, field: &mut [f64]) {
        for &(dofs, normal) in &self.normals {
            dofs.add(normal * -dofs.read(field).dot(&normal), field);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_normal_holds_only_what_was_still_free() {
        let [first, second] = [0, 3].map(|first| VectorDofs { first, count: 3 });
        let mut is_held = [false, false, true, false, true, true];
        let given = [(second, [1.0, 1.0, 0.0]), (first, [3.0, 4.0, 9.0]), (first, [-6.0, -8.0, 1.0])];
        let inclines = Inclines::new(given.map(|(dofs, normal)| (dofs, normal.into())).to_vec(), &mut is_held);
        assert_eq!(inclines.normals.len(), 1);
        let sliding = inclines.sliding_part(first, Vector::new(5.0, 0.0, 0.0));
        crate::fixtures::assert_close(sliding.as_slice(), &[3.2, -2.4, 0.0], 1e-15);
        assert_eq!(is_held, [false, false, true, true, true, true]);
    }
}
