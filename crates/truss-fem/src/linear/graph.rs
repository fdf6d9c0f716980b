use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

use crate::Error;

/// Which unknowns a matrix couples. An *unknown* is an index into the vectors that are solved for, whose other values
/// are left alone. The unknowns of one vertex are all coupled to each other, and are eliminated together.
#[derive(Debug)]
pub(crate) struct Graph {
    /// The unknowns of each vertex.
    pub unknowns: Vec<Vec<usize>>,
    pub edges: Vec<[usize; 2]>,
    pub vector_len: usize,
    /// The most values that a vertex has in a vector.
    pub block_size: usize,
}

impl Graph {
    /// The vertices that have unknowns, in approximate minimum degree (AMD) order.
    pub(super) fn minimum_degree(&self) -> Result<Vec<usize>, Error> {
        let vertices: Vec<usize> =
            (0..self.unknowns.len()).filter(|&vertex| !self.unknowns[vertex].is_empty()).collect();
        let count = vertices.len();

        let mut offsets = vec![0];
        let mut rows = Vec::new();
        for list in self.neighbours(&vertices) {
            rows.extend(list);
            offsets.push(rows.len());
        }
        let matrix = SymbolicSparseColMatRef::new_checked(count, count, &offsets, None, &rows);

        let mut order = vec![0; count];
        let mut inverse = vec![0; count];
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(count, rows.len()));
        amd::order(&mut order, &mut inverse, matrix, amd::Control::default(), MemStack::new(&mut scratch))
            .map_err(|_| Error::TooLarge)?;
        Ok(order.into_iter().map(|index| vertices[index]).collect())
    }

    /// For each vertex in `order`, the positions in `order` of its neighbours, sorted.
    pub(super) fn neighbours(&self, order: &[usize]) -> Vec<Vec<usize>> {
        let position = self.positions(order);
        let mut lists = vec![Vec::new(); order.len()];
        for edge in &self.edges {
            if let [Some(from), Some(to)] = edge.map(|end| position[end]) {
                lists[from].push(to);
                lists[to].push(from);
            }
        }
        for list in &mut lists {
            list.sort_unstable();
            list.dedup();
        }
        lists
    }

    /// For each vertex of the graph, its position in `order`.
    pub(super) fn positions(&self, order: &[usize]) -> Vec<Option<usize>> {
        let mut position = vec![None; self.unknowns.len()];
        for (index, &vertex) in order.iter().enumerate() {
            position[vertex] = Some(index);
        }
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Vertex 0 is joined to the four others, and twice to vertex 1. Vertex 2 has no unknowns.
    fn star() -> Graph {
        let unknowns = vec![vec![0, 1], vec![2, 3], vec![], vec![6], vec![8, 9]];
        Graph { unknowns, edges: vec![[0, 4], [0, 1], [1, 0], [0, 2], [3, 0]], vector_len: 10, block_size: 2 }
    }

    #[test]
    fn every_vertex_with_unknowns_is_ordered_once_and_a_hub_waits_until_it_causes_no_fill() {
        let mut order = star().minimum_degree().unwrap();
        assert!(order[2..].contains(&0));
        order.sort_unstable();
        assert_eq!(order, [0, 1, 3, 4]);
    }

    #[test]
    fn neighbours_are_sorted_positions_without_repeats() {
        assert_eq!(star().neighbours(&[1, 0, 4]), [vec![1], vec![0, 2], vec![1]]);
    }
}
