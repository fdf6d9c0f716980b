use std::ops::Range;

use crate::element::VectorDofs;
use crate::{Axis, Error};

/// Numbers the dofs, held or not, and so says where each node's values are in a field.
///
/// The nodes' translations are laid out as their coordinates are, node by node.
#[derive(Clone, Debug)]
pub(crate) struct DofMap {
    /// The number of coordinates of a node: 2 or 3.
    pub dimension: usize,
    pub nodes: usize,
    /// Whether a support holds each dof.
    pub is_held: Vec<bool>,
}

impl DofMap {
    /// With no dof held.
    pub fn new(dimension: usize, nodes: usize) -> Result<Self, Error> {
        u32::try_from(nodes * dimension).map_err(|_| Error::TooLarge)?;
        Ok(Self { dimension, nodes, is_held: vec![false; nodes * dimension] })
    }

    /// The number of values in a field.
    #[inline]
    pub fn len(&self) -> usize {
        self.is_held.len()
    }

    #[inline]
    pub fn translation(&self, node: usize) -> VectorDofs {
        VectorDofs { first: (node * self.dimension) as u32, count: self.dimension as u32 }
    }

    /// The dof of a node and an axis that the user has given.
    pub fn checked(&self, node: usize, axis: Axis) -> Result<usize, Error> {
        Error::check_index("node", node, self.nodes)?;
        Error::check_index("axis", axis as usize, self.dimension)?;
        Ok(self.translation(node).at(axis as usize))
    }

    /// All the dofs of one node.
    pub fn of_node(&self, node: usize) -> Range<usize> {
        self.translation(node).range()
    }

    pub fn most_per_node(&self) -> usize {
        self.dimension
    }

    /// The node and the axis of a dof.
    pub fn locate(&self, dof: usize) -> (usize, Axis) {
        (dof / self.dimension, Axis::ALL[dof % self.dimension])
    }

    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&dof| !self.is_held[dof])
    }

    pub fn held(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&dof| self.is_held[dof])
    }
}
