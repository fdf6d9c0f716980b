use std::ops::Range;

use crate::element::{Beam, BeamDofs, End, VectorDofs};
use crate::{Axis, Error};

/// Numbers the dofs, held or not, and so says where each node's values are in a field.
///
/// The nodes' translations are laid out as their coordinates are, node by node. After them come the rotations of the
/// nodes at which a beam's end is rigid, and then the beams' own dofs. Held dofs fill those up to whole *blocks*, which
/// are as long as a translation.
#[derive(Clone, Debug)]
pub(crate) struct DofMap {
    /// The number of coordinates of a node: 2 or 3.
    pub dimension: usize,
    pub nodes: usize,
    /// Whether a support holds each dof.
    pub is_held: Vec<bool>,
    /// The nodes that have rotations, in ascending order.
    pub turning: Vec<usize>,
    /// A field holds each rotation times this length, so that all its values are lengths of like size. It is a power of
    /// two, which changes no digit of a result.
    pub lever: f64,
}

impl DofMap {
    /// With no dof held. `turning` may be in any order.
    pub fn new(dimension: usize, nodes: usize, mut turning: Vec<usize>) -> Result<Self, Error> {
        u32::try_from(nodes * dimension).map_err(|_| Error::TooLarge)?;
        turning.sort_unstable();
        turning.dedup();
        let mut dofs = Self { dimension, nodes, is_held: vec![false; nodes * dimension], turning, lever: 1.0 };
        for _ in 0..dofs.turning.len() {
            dofs.add_blocks(dofs.rotations_per_node());
        }
        Ok(dofs)
    }

    /// Adds so many free dofs, and gives their range.
    fn add_blocks(&mut self, count: usize) -> Range<usize> {
        let free = self.len()..self.len() + count;
        self.is_held.resize(free.end, false);
        self.is_held.resize(free.end.next_multiple_of(self.dimension), true);
        free
    }

    /// Suits the lever to beams of these lengths.
    pub fn set_lever(&mut self, lengths: impl ExactSizeIterator<Item = f64>) {
        let count = lengths.len() as f64;
        let mean = lengths.sum::<f64>() / count;
        self.lever = if mean.is_normal() { 2.0_f64.powi(mean.log2() as i32) } else { 1.0 };
    }

    /// Numbers the dofs of a beam between two nodes.
    pub fn add_beam(&mut self, beam: Beam, nodes: [usize; 2]) -> BeamDofs {
        let own = self.add_blocks((self.dimension - 1) * beam.own_shapes().count());
        let rotations = [0, 1].map(|end| if beam.ends[end] == End::Rigid { self.rotation(nodes[end]) } else { 0..0 });
        BeamDofs { rotations, own, lever: self.lever }
    }

    /// The number of values in a field.
    #[inline]
    pub fn len(&self) -> usize {
        self.is_held.len()
    }

    /// The number of those that are translations.
    #[inline]
    pub fn translations(&self) -> usize {
        self.nodes * self.dimension
    }

    #[inline]
    pub fn translation(&self, node: usize) -> VectorDofs {
        VectorDofs { first: (node * self.dimension) as u32, count: self.dimension as u32 }
    }

    /// A node in a plane turns about z alone.
    pub fn rotations_per_node(&self) -> usize {
        if self.dimension == 2 { 1 } else { 3 }
    }

    /// Empty for a node at which no beam's end is rigid.
    pub fn rotation(&self, node: usize) -> Range<usize> {
        let Ok(index) = self.turning.binary_search(&node) else { return 0..0 };
        let first = self.translations() + index * self.dimension;
        first..first + self.rotations_per_node()
    }

    /// The dof of a node and an axis that the user has given.
    pub fn checked(&self, node: usize, axis: Axis) -> Result<usize, Error> {
        Error::check_index("node", node, self.nodes)?;
        Error::check_index("axis", axis as usize, self.dimension)?;
        Ok(self.translation(node).at(axis as usize))
    }

    /// The node and the axis of a translation.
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
