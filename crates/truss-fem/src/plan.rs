//! The list of block operations that the compiled kernel replays for each design.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::geometry::Geometry;
use crate::ordering::{neighbours, positions};

/// A sparse LDLᵀ factorisation with one square block for each pair of nodes.
#[derive(Debug)]
pub(crate) struct Plan {
    /// Each column's blocks, its diagonal block first.
    pub columns: Vec<Range<usize>>,
    /// Each block's node.
    pub rows: Vec<usize>,
    /// The block that each product of two blocks of a column is taken from, in the kernel's order.
    pub targets: Vec<u32>,
    /// Each member's two diagonal blocks and the block between them. Those of a held node are past the end.
    pub slots: Vec<[u32; 3]>,
    /// The entries (block, row, column) of the held axes of nodes that can otherwise move, and the value each gets.
    pub constants: Vec<(usize, usize, usize, f64)>,
    /// The most blocks in a column.
    pub height: usize,
}

impl Plan {
    /// `None` if a factorisation would take more than `work` multiplications.
    pub fn new(geometry: &Geometry, order: &[usize], work: usize) -> Option<Self> {
        let dimension = geometry.dimension;
        let filled = fill(neighbours(geometry, order), work / dimension.pow(3))?;
        let (mut columns, mut rows) = (Vec::new(), Vec::new());
        for (column, below) in filled.iter().enumerate() {
            columns.push(rows.len()..rows.len() + 1 + below.len());
            rows.push(order[column]);
            rows.extend(below.iter().map(|&row| order[row]));
        }
        let block = |a: usize, b: usize| {
            let (row, column) = (a.max(b), a.min(b));
            (columns[column].start + filled[column].partition_point(|&other| other <= row)) as u32
        };
        let mut targets = Vec::new();
        for below in &filled {
            for (count, &row) in below.iter().enumerate() {
                targets.extend(below[..=count].iter().map(|&column| block(row, column)));
            }
        }
        let position = positions(geometry, order);
        let slot = |a: usize, b: usize| position[a].zip(position[b]).map_or(rows.len() as u32, |(a, b)| block(a, b));
        let slots =
            geometry.bars.iter().map(|bar| bar.ends).map(|[a, b]| [slot(a, a), slot(b, b), slot(a, b)]).collect();
        let mut constants = Vec::new();
        for (column, blocks) in order.iter().zip(&columns) {
            for index in blocks.clone() {
                for (a, b) in (0..dimension).flat_map(|a| (0..dimension).map(move |b| (a, b))) {
                    if geometry.held[rows[index] * dimension + a] || geometry.held[column * dimension + b] {
                        constants.push((index, a, b, f64::from(index == blocks.start && a == b)));
                    }
                }
            }
        }
        let height = columns.iter().map(Range::len).max().unwrap_or(0);
        Some(Self { columns, rows, targets, slots, constants, height })
    }
}

/// The rows below the diagonal in each column of the factor, unless it needs more than `products` block products.
fn fill(neighbours: Vec<Vec<usize>>, mut products: usize) -> Option<Vec<Vec<usize>>> {
    let mut inherited = vec![BTreeSet::new(); neighbours.len()];
    let mut filled = Vec::new();
    for (column, list) in neighbours.into_iter().enumerate() {
        let mut below = std::mem::take(&mut inherited[column]);
        below.extend(list.into_iter().filter(|&row| row > column));
        let below: Vec<usize> = below.into_iter().collect();
        products = products.checked_sub(below.len() * (below.len() + 1) / 2)?;
        if let Some((&parent, rest)) = below.split_first() {
            inherited[parent].extend(rest);
        }
        filled.push(below);
    }
    Some(filled)
}
