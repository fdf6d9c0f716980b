//! The graph of the nodes, and an order of elimination that keeps the factor sparse.

mod dissection;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

use crate::Error;
use crate::geometry::Geometry;
pub(crate) use dissection::nested_dissection;

/// The nodes that can move, in approximate minimum degree (AMD) order.
pub(crate) fn minimum_degree(geometry: &Geometry) -> Result<Vec<usize>, Error> {
    let mut nodes: Vec<usize> = geometry.free_dofs().map(|dof| dof / geometry.dimension).collect();
    nodes.dedup();
    let count = nodes.len();

    let mut offsets = vec![0];
    let mut rows = Vec::new();
    for list in neighbours(geometry, &nodes) {
        rows.extend(list);
        offsets.push(rows.len());
    }
    let graph = SymbolicSparseColMatRef::new_checked(count, count, &offsets, None, &rows);

    let mut order = vec![0; count];
    let mut inverse = vec![0; count];
    let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(count, rows.len()));
    amd::order(&mut order, &mut inverse, graph, amd::Control::default(), MemStack::new(&mut scratch))
        .map_err(|_| Error::TooLarge)?;
    Ok(order.into_iter().map(|index| nodes[index]).collect())
}

/// For each of `nodes`, the positions in `nodes` of its neighbours, sorted.
pub(crate) fn neighbours(geometry: &Geometry, nodes: &[usize]) -> Vec<Vec<usize>> {
    let position = positions(geometry, nodes);
    let mut lists = vec![Vec::new(); nodes.len()];
    for bar in &geometry.bars {
        if let [Some(from), Some(to)] = bar.ends.map(|end| position[end]) {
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

/// For each node of the truss, its position in `nodes`.
pub(crate) fn positions(geometry: &Geometry, nodes: &[usize]) -> Vec<Option<usize>> {
    let mut position = vec![None; geometry.nodes()];
    for (index, &node) in nodes.iter().enumerate() {
        position[node] = Some(index);
    }
    position
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Axis;
    use crate::fixtures::plane;

    /// Node 0 is joined to the four others, and twice to node 1. Node 2 is pinned and node 3 is on a roller.
    fn star() -> Geometry {
        let nodes = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
        let mut builder = plane(&nodes, &[[0, 4], [0, 1], [1, 0], [0, 2], [3, 0]]);
        builder.support(2, &[Axis::X, Axis::Y]);
        builder.support(3, &[Axis::Y]);
        builder.geometry().unwrap()
    }

    #[test]
    fn every_node_that_can_move_is_ordered_once() {
        let mut order = minimum_degree(&star()).unwrap();
        order.sort_unstable();
        assert_eq!(order, [0, 1, 3, 4]);
    }

    #[test]
    fn a_hub_waits_until_eliminating_it_causes_no_fill() {
        assert!(minimum_degree(&star()).unwrap()[2..].contains(&0));
    }

    #[test]
    fn neighbours_are_sorted_positions_without_repeats() {
        assert_eq!(neighbours(&star(), &[1, 0, 4]), [vec![1], vec![0, 2], vec![1]]);
    }
}
