//! Nested dissection by level structures, after George and Liu: a level of a breadth-first search parts a graph in
//! two, and is eliminated after both halves. On a wide grid that fills in less than minimum degree does.

/// Parts of up to so many nodes are left in the order of the search that found them.
const SMALLEST_PART: usize = 4;
/// A part is cut at most so deep. Only a graph without small separators gets there, and that suits minimum degree.
const DEEPEST: usize = 64;

/// An order of elimination for the graph with these lists of neighbours.
pub(crate) fn nested_dissection(neighbours: &[Vec<usize>]) -> Vec<usize> {
    let count = neighbours.len();
    let mut graph = Graph { neighbours, is_ordered: vec![false; count], seen_in: vec![0; count], searches: 0 };
    // Separators come before their parts here, and the whole is reversed at the end.
    let mut order = Vec::with_capacity(count);
    let mut parts = vec![((0..count).collect::<Vec<_>>(), 0)];
    while let Some((part, depth)) = parts.pop() {
        for component in graph.components(&part) {
            let is_whole = component.nodes.len() <= SMALLEST_PART || depth == DEEPEST;
            let cut = if is_whole { None } else { graph.best_cut(&component) };
            let last = cut.as_ref().unwrap_or(&component.nodes);
            for &node in last {
                graph.is_ordered[node] = true;
            }
            order.extend(last);
            if cut.is_some() {
                parts.push((component.nodes, depth + 1));
            }
        }
    }
    order.reverse();
    order
}

struct Graph<'a> {
    neighbours: &'a [Vec<usize>],
    /// Such a node has left the graph.
    is_ordered: Vec<bool>,
    /// The last search that reached each node.
    seen_in: Vec<usize>,
    searches: usize,
}

/// The nodes of one connected part, by their distance from the first.
struct Levels {
    nodes: Vec<usize>,
    /// Where each level begins, and where the last ends.
    starts: Vec<usize>,
}

impl Levels {
    fn level(&self, index: usize) -> &[usize] {
        &self.nodes[self.starts[index]..self.starts[index + 1]]
    }

    fn furthest(&self) -> usize {
        self.nodes[self.nodes.len() - 1]
    }

    /// The inner level with the least size for the parts that it leaves, and that ratio.
    fn narrowest(&self) -> Option<(usize, f64)> {
        let ratio = |index: usize| {
            let (before, after) = (self.starts[index], self.nodes.len() - self.starts[index + 1]);
            self.level(index).len() as f64 / (before as f64 * after as f64)
        };
        (1..self.starts.len() - 2).map(|index| (index, ratio(index))).min_by(|a, b| a.1.total_cmp(&b.1))
    }
}

impl Graph<'_> {
    fn search(&mut self, root: usize) -> Levels {
        self.searches += 1;
        self.seen_in[root] = self.searches;
        let (mut nodes, mut starts) = (vec![root], vec![0]);
        let mut start = 0;
        while start < nodes.len() {
            let end = nodes.len();
            for index in start..end {
                for &next in &self.neighbours[nodes[index]] {
                    if self.seen_in[next] != self.searches && !self.is_ordered[next] {
                        self.seen_in[next] = self.searches;
                        nodes.push(next);
                    }
                }
            }
            starts.push(end);
            start = end;
        }
        Levels { nodes, starts }
    }

    fn components(&mut self, part: &[usize]) -> Vec<Levels> {
        let earlier = self.searches;
        let mut components = Vec::new();
        for &node in part {
            if !self.is_ordered[node] && self.seen_in[node] <= earlier {
                components.push(self.search(node));
            }
        }
        components
    }

    /// A separator from a search that starts at either end of the component.
    fn best_cut(&mut self, component: &Levels) -> Option<Vec<usize>> {
        let from_one_end = self.search(component.furthest());
        let from_other_end = self.search(from_one_end.furthest());
        let cuts = [component, &from_one_end, &from_other_end].map(|levels| Some((levels, levels.narrowest()?)));
        let (levels, (index, _)) = cuts.into_iter().flatten().min_by(|(_, a), (_, b)| a.1.total_cmp(&b.1))?;

        // A node with no neighbour in the next level separates nothing.
        self.searches += 1;
        for &node in levels.level(index + 1) {
            self.seen_in[node] = self.searches;
        }
        let leads_on = |&node: &usize| self.neighbours[node].iter().any(|&next| self.seen_in[next] == self.searches);
        Some(levels.level(index).iter().copied().filter(leads_on).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_middle_of_a_chain_comes_last_and_a_lone_node_is_not_lost() {
        let beside = |node: usize| (0..15).filter(|other: &usize| node < 15 && other.abs_diff(node) == 1).collect();
        let mut order = nested_dissection(&(0..16).map(beside).collect::<Vec<_>>());
        assert_eq!(order.last(), Some(&7));
        order.sort_unstable();
        assert_eq!(order, Vec::from_iter(0..16));
    }
}
