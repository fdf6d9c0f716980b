//! The symbolic factorisation: the list of block operations that the compiled kernel replays for each design.
//!
//! The factor has one square block for each pair of nodes that a member or fill-in couples. Its blocks are stored
//! column after column, and a *position* is a node's index in the order of elimination.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::geometry::Geometry;
use crate::ordering;

/// The shape of a sparse block LDLᵀ factorisation.
#[derive(Debug)]
pub(crate) struct Plan {
    /// Each column's blocks, its diagonal block first.
    pub columns: Vec<Range<usize>>,
    /// The node of each block's row.
    pub rows: Vec<usize>,
    /// The block that each product of two blocks of a column is subtracted from, in the kernel's order.
    pub targets: Vec<u32>,
    pub members: Vec<MemberBlocks>,
    pub held_entries: Vec<HeldEntry>,
    /// The most blocks in a column.
    pub height: usize,
}

/// The blocks that one member adds to. Those of a fully held node are past the end, so that the kernel's bounds
/// check also skips them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemberBlocks {
    /// The diagonal block of each end.
    pub diagonal: [u32; 2],
    /// The block between the ends.
    pub coupling: u32,
}

/// An entry in the row or column of a held axis of a node that can otherwise move. It takes the value of the
/// identity matrix, which keeps every block the same size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HeldEntry {
    pub block: usize,
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

impl Plan {
    /// `None` if a factorisation would take more than `most_work` multiplications.
    pub fn new(geometry: &Geometry, order: &[usize], most_work: usize) -> Option<Self> {
        let most_products = most_work / geometry.dimension.pow(3);
        let layout = Layout::new(ordering::neighbours(geometry, order), most_products)?;
        let rows = layout.row_nodes(order);
        Some(Self {
            targets: layout.targets(),
            members: layout.member_blocks(geometry, order),
            held_entries: held_entries(geometry, &layout.columns, &rows),
            height: layout.columns.iter().map(Range::len).max().unwrap_or(0),
            columns: layout.columns,
            rows,
        })
    }
}

/// Which blocks the factor has, and where each is stored.
struct Layout {
    /// The positions of the blocks below the diagonal in each column, ascending.
    below: Vec<Vec<usize>>,
    columns: Vec<Range<usize>>,
    blocks: usize,
}

impl Layout {
    /// `None` if a factorisation would take more than `most_products` products of two blocks.
    ///
    /// A column has the rows of the matrix, and those of its children in the elimination tree. Its parent in that
    /// tree is its first row below the diagonal.
    fn new(neighbours: Vec<Vec<usize>>, most_products: usize) -> Option<Self> {
        let mut layout = Self { below: Vec::new(), columns: Vec::new(), blocks: 0 };
        let mut from_children = vec![BTreeSet::new(); neighbours.len()];
        let mut products_left = most_products;
        for (column, neighbours) in neighbours.into_iter().enumerate() {
            let mut below = std::mem::take(&mut from_children[column]);
            below.extend(neighbours.into_iter().filter(|&row| row > column));
            let below: Vec<usize> = below.into_iter().collect();
            products_left = products_left.checked_sub(below.len() * (below.len() + 1) / 2)?;
            if let Some((&parent, rest)) = below.split_first() {
                from_children[parent].extend(rest);
            }
            let diagonal = layout.blocks;
            layout.blocks += 1 + below.len();
            layout.columns.push(diagonal..layout.blocks);
            layout.below.push(below);
        }
        Some(layout)
    }

    /// The block between two positions, given in either order.
    #[inline]
    fn block(&self, a: usize, b: usize) -> u32 {
        let row = a.max(b);
        let column = a.min(b);
        (self.columns[column].start + self.below[column].partition_point(|&other| other <= row)) as u32
    }

    fn row_nodes(&self, order: &[usize]) -> Vec<usize> {
        let mut nodes = Vec::with_capacity(self.blocks);
        for (below, &node) in self.below.iter().zip(order) {
            nodes.push(node);
            nodes.extend(below.iter().map(|&row| order[row]));
        }
        nodes
    }

    /// Eliminating a column updates the block between each pair of its rows, the lower triangle row by row.
    fn targets(&self) -> Vec<u32> {
        let mut targets = Vec::new();
        for below in &self.below {
            for (index, &row) in below.iter().enumerate() {
                targets.extend(below[..=index].iter().map(|&column| self.block(row, column)));
            }
        }
        targets
    }

    fn member_blocks(&self, geometry: &Geometry, order: &[usize]) -> Vec<MemberBlocks> {
        let position = ordering::positions(geometry, order);
        let between = |a: usize, b: usize| match (position[a], position[b]) {
            (Some(a), Some(b)) => self.block(a, b),
            _ => self.blocks as u32,
        };
        let blocks_of = |[from, to]: [usize; 2]| MemberBlocks {
            diagonal: [between(from, from), between(to, to)],
            coupling: between(from, to),
        };
        geometry.bars.iter().map(|bar| blocks_of(bar.ends)).collect()
    }
}

fn held_entries(geometry: &Geometry, columns: &[Range<usize>], rows: &[usize]) -> Vec<HeldEntry> {
    let dimension = geometry.dimension;
    let is_held = |node: usize, axis: usize| geometry.held[node * dimension + axis];
    let mut entries = Vec::new();
    for blocks in columns {
        let diagonal = blocks.start;
        for block in blocks.clone() {
            for row in 0..dimension {
                for column in 0..dimension {
                    if is_held(rows[block], row) || is_held(rows[diagonal], column) {
                        let value = if block == diagonal && row == column { 1.0 } else { 0.0 };
                        entries.push(HeldEntry { block, row, column, value });
                    }
                }
            }
        }
    }
    entries
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{lattice, plane};

    #[test]
    fn the_blocks_are_those_that_gaussian_elimination_fills() {
        let geometry = lattice(3).geometry().unwrap();
        let order = ordering::minimum_degree(&geometry).unwrap();
        let plan = Plan::new(&geometry, &order, usize::MAX).unwrap();
        let mut coupled = BTreeSet::new();
        for bar in &geometry.bars {
            let [from, to] = bar.ends;
            coupled.extend([(from, to), (to, from)]);
        }
        for (position, &node) in order.iter().enumerate() {
            let later = order[position + 1..].iter().copied();
            let below: Vec<usize> = later.filter(|&other| coupled.contains(&(node, other))).collect();
            for &a in &below {
                coupled.extend(below.iter().map(|&b| (a, b)));
            }
            assert_eq!(plan.rows[plan.columns[position].clone()], [vec![node], below].concat());
        }
    }

    #[test]
    fn a_square_fills_one_diagonal() {
        let nodes = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let square = plane(&nodes, &[[0, 1], [1, 2], [2, 3], [3, 0]]).geometry().unwrap();
        // Seven products of 2 × 2 blocks take 56 multiplications.
        assert!(Plan::new(&square, &[0, 1, 2, 3], 55).is_none());
        let plan = Plan::new(&square, &[0, 1, 2, 3], 56).unwrap();
        assert_eq!(plan.rows, [0, 1, 3, 1, 2, 3, 2, 3, 3]);
        assert_eq!(plan.targets, [3, 5, 8, 6, 7, 8, 8]);
        assert_eq!(plan.members[3].diagonal, [8, 0]);
        assert_eq!(plan.members[3].coupling, 2);
        assert_eq!(plan.height, 3);
    }
}
