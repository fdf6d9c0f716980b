//! The symbolic factorisation: the list of block operations that the compiled kernel replays for each matrix.
//!
//! The factor has one square block for each pair of vertices that an edge or fill-in couples, stored column after
//! column. A *position* is a vertex's index in the order of elimination.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::linear::graph::Graph;

/// The shape of a sparse block LDLᵀ factorisation. Its vectors have `block_size` values for one vertex after another.
#[derive(Debug)]
pub(crate) struct Plan {
    pub block_size: usize,
    pub vector_len: usize,
    /// Each column's blocks, its diagonal block first.
    pub columns: Vec<Range<usize>>,
    /// The vertex of each block's row.
    pub rows: Vec<usize>,
    pub edges: Vec<EdgeBlocks>,
    /// The block that each product of two blocks of a column is subtracted from, in the kernel's order.
    pub(super) targets: Vec<u32>,
    pub(super) padding: Vec<Padding>,
    /// The most blocks in a column.
    height: usize,
}

/// The blocks of one edge. Those of a vertex without unknowns are past the end, so a bounds check skips them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EdgeBlocks {
    /// The diagonal block of each end.
    pub diagonal: [u32; 2],
    /// The block between the ends.
    pub coupling: u32,
}

/// An entry of a block whose row or column is not an unknown. It takes the value of the identity matrix, which keeps
/// every block the same size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Padding {
    pub block: usize,
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

impl Plan {
    pub(in crate::linear) fn new(graph: &Graph, order: &[usize]) -> Self {
        let below = rows_below_diagonal(graph.neighbours(order));
        let (mut columns, mut rows) = (Vec::new(), Vec::new());
        for (below, &vertex) in below.iter().zip(order) {
            columns.push(rows.len()..rows.len() + 1 + below.len());
            rows.push(vertex);
            rows.extend(below.iter().map(|&row| order[row]));
        }
        // The block between two positions, given in either order.
        let block = |a: usize, b: usize| {
            let (row, column) = (a.max(b), a.min(b));
            (columns[column].start + below[column].partition_point(|&other| other <= row)) as u32
        };

        // Eliminating a column updates the block between each pair of its rows, the lower triangle row by row.
        let mut targets = Vec::new();
        for below in &below {
            for (index, &row) in below.iter().enumerate() {
                targets.extend(below[..=index].iter().map(|&column| block(row, column)));
            }
        }

        let position = graph.positions(order);
        let between = |a: usize, b: usize| match (position[a], position[b]) {
            (Some(a), Some(b)) => block(a, b),
            _ => rows.len() as u32,
        };
        let blocks_of = |&[from, to]: &[usize; 2]| EdgeBlocks {
            diagonal: [between(from, from), between(to, to)],
            coupling: between(from, to),
        };
        Self {
            block_size: graph.block_size,
            vector_len: graph.vector_len,
            edges: graph.edges.iter().map(blocks_of).collect(),
            targets,
            padding: padding(graph, &columns, &rows),
            height: columns.iter().map(Range::len).max().unwrap_or(0),
            columns,
            rows,
        }
    }

    /// The number of values that a factorisation needs: the factor and one column of scratch.
    #[inline]
    pub fn storage(&self) -> usize {
        (self.rows.len() + self.height) * self.block_size * self.block_size
    }
}

/// The positions of the blocks below the diagonal in each column of the factor, ascending.
///
/// A column has the rows of the matrix, and those of its children in the elimination tree. Its parent in that tree is
/// its first row below the diagonal.
fn rows_below_diagonal(neighbours: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    let mut from_children = vec![BTreeSet::new(); neighbours.len()];
    let mut columns = Vec::new();
    for (column, neighbours) in neighbours.into_iter().enumerate() {
        let mut below = std::mem::take(&mut from_children[column]);
        below.extend(neighbours.into_iter().filter(|&row| row > column));
        let below: Vec<usize> = below.into_iter().collect();
        if let Some((&parent, rest)) = below.split_first() {
            from_children[parent].extend(rest);
        }
        columns.push(below);
    }
    columns
}

fn padding(graph: &Graph, columns: &[Range<usize>], rows: &[usize]) -> Vec<Padding> {
    let size = graph.block_size;
    let is_unknown = |vertex: usize, index: usize| graph.unknowns[vertex].contains(&(vertex * size + index));
    let mut entries = Vec::new();
    for blocks in columns {
        let diagonal = blocks.start;
        for block in blocks.clone() {
            for row in 0..size {
                for column in 0..size {
                    if !is_unknown(rows[block], row) || !is_unknown(rows[diagonal], column) {
                        let value = if block == diagonal && row == column { 1.0 } else { 0.0 };
                        entries.push(Padding { block, row, column, value });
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

    #[test]
    fn the_blocks_are_those_that_gaussian_elimination_fills() {
        let unknowns = (0..24).map(|vertex| vec![2 * vertex, 2 * vertex + 1]).collect();
        let edges = (0..24).flat_map(|from| [1, 5].map(|step| [from, (from + step) % 24])).collect();
        let graph = Graph { unknowns, edges, vector_len: 48, block_size: 2 };
        let order = graph.minimum_degree().unwrap();
        let plan = Plan::new(&graph, &order);
        let mut coupled: BTreeSet<_> = graph.edges.iter().flat_map(|&[from, to]| [(from, to), (to, from)]).collect();
        for (position, &vertex) in order.iter().enumerate() {
            let later = order[position + 1..].iter().copied();
            let below: Vec<usize> = later.filter(|&other| coupled.contains(&(vertex, other))).collect();
            for &a in &below {
                coupled.extend(below.iter().map(|&b| (a, b)));
            }
            assert_eq!(plan.rows[plan.columns[position].clone()], [vec![vertex], below].concat());
        }
    }
}
