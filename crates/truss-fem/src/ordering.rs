//! The graph of the nodes, and an order of elimination that keeps the factor sparse.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

use crate::Error;
use crate::geometry::Geometry;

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
