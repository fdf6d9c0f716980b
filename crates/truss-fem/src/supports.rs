//! Supports that do more than hold an axis: springs, and rollers on an incline.
//!
//! With `P` the projection onto the directions in which the rollers slide, `K u = f` becomes
//! `(P K P + s (I − P)) u = P f` for any `s > 0`. That is exact, and leaves every field in the global axes.

use crate::vector::{Vector, across, dot, padded};

/// A normal of which no more than this share is new holds nothing that was not held.
const ALREADY_HELD: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spring {
    pub dof: usize,
    pub stiffness: f64,
}

/// The directions in which nodes are held, other than axes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inclines {
    /// By node. Those of one node are of unit length, and square to each other and to its held axes.
    normals: Vec<(usize, Vector)>,
}

impl Inclines {
    /// Takes normals that are finite and not 0. A node that they leave no way to move is marked in `held` instead.
    pub fn new(mut given: Vec<(usize, Vector)>, dimension: usize, held: &mut [bool]) -> Self {
        given.sort_by_key(|&(node, _)| node);
        let mut normals = Vec::new();
        for of_node in given.chunk_by(|a, b| a.0 == b.0) {
            let node = of_node[0].0;
            let held = &mut held[node * dimension..][..dimension];
            let mut own: Vec<Vector> = Vec::new();
            for &(_, normal) in of_node {
                let largest = crate::vector::largest_magnitude(&normal);
                let is_free = |axis: usize| held.get(axis) == Some(&false);
                let free_part = std::array::from_fn(|axis| if is_free(axis) { normal[axis] / largest } else { 0.0 });
                let new_part = own.iter().fold(free_part, |rest, &earlier| across(rest, earlier));
                let length = dot(new_part, new_part).sqrt();
                if length > ALREADY_HELD {
                    own.push(new_part.map(|component| component / length));
                }
            }
            if own.len() == held.iter().filter(|&&is_held| !is_held).count() {
                held.fill(true);
            } else {
                normals.extend(own.into_iter().map(|normal| (node, normal)));
            }
        }
        Self { normals }
    }

    pub fn is_empty(&self) -> bool {
        self.normals.is_empty()
    }

    pub fn all(&self) -> impl Iterator<Item = (usize, Vector)> {
        self.normals.iter().copied()
    }

    pub fn of_node(&self, node: usize) -> impl Iterator<Item = Vector> {
        let first = self.normals.partition_point(|&(other, _)| other < node);
        self.normals[first..].iter().take_while(move |&&(other, _)| other == node).map(|&(_, normal)| normal)
    }

    /// `P v` at one node.
    pub fn sliding_part(&self, node: usize, vector: Vector) -> Vector {
        self.of_node(node).fold(vector, across)
    }

    /// Replaces a field `v` by `P v`.
    pub fn project(&self, dimension: usize, field: &mut [f64]) {
        for (node, normal) in self.all() {
            let at_node = &mut field[node * dimension..][..dimension];
            at_node.copy_from_slice(&across(padded(at_node), normal)[..dimension]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_normal_holds_only_what_was_still_free() {
        let mut held = [false, false, true, false, true, true];
        let given = vec![(1, [1.0, 1.0, 0.0]), (0, [3.0, 4.0, 9.0]), (0, [-6.0, -8.0, 1.0])];
        let inclines = Inclines::new(given, 3, &mut held);
        assert_eq!(inclines.all().collect::<Vec<_>>().len(), 1);
        crate::fixtures::assert_close(&inclines.sliding_part(0, [5.0, 0.0, 0.0]), &[3.2, -2.4, 0.0], 1e-15);
        assert_eq!(held, [false, false, true, true, true, true]);
    }
}
