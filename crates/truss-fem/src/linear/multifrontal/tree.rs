//! Gathers the vertices into a tree of fronts.

use crate::linear::dissection::nested_dissection;
use crate::linear::graph::Graph;

/// Blocks in the factor beyond which counting them is given up. They would take 36 GB in space.
const MOST_BLOCKS: usize = 500_000_000;
/// From so many products of blocks, nested dissection may save more time than it takes.
const WORTH_DISSECTING: f64 = 1e6;
/// A front of up to so many vertices may have this share of zeros. Small dense matrices are slow.
const ZEROS_ALLOWED: [(usize, f64); 3] = [(3, 0.3), (10, 0.12), (usize::MAX, 0.03)];

/// The elimination tree of one order. A vertex is known here by its place in that order.
pub(crate) struct Elimination {
    order: Vec<usize>,
    parents: Vec<Option<usize>>,
    /// The blocks below the diagonal in each column of the factor.
    heights: Vec<usize>,
}

/// Fronts in postorder, the children with the most work first. The last is empty, and is the parent of every root.
pub(crate) struct Tree {
    /// The vertices, front after front.
    pub order: Vec<usize>,
    /// Where each front ends in `order`.
    pub ends: Vec<usize>,
    pub children: Vec<Vec<usize>>,
    /// The products of blocks in each front and all below it.
    pub work: Vec<f64>,
}

impl Elimination {
    /// Liu's method: a row of the factor has a block in each column on the paths from its entries up to itself.
    /// `None` if the factor is far too large.
    pub fn new(graph: &Graph, order: Vec<usize>) -> Option<Self> {
        let count = order.len();
        let (mut parents, mut heights) = (vec![None; count], vec![0; count]);
        let mut last_row = vec![0; count];
        let mut blocks = 0;
        for (row, neighbours) in graph.neighbours(&order).iter().enumerate() {
            last_row[row] = row;
            for &entry in neighbours.iter().take_while(|&&column| column < row) {
                let mut column = entry;
                while last_row[column] != row {
                    last_row[column] = row;
                    heights[column] += 1;
                    blocks += 1;
                    column = *parents[column].get_or_insert(row);
                }
            }
            if blocks > MOST_BLOCKS {
                return None;
            }
        }
        Some(Self { order, parents, heights })
    }

    /// The products of blocks that a factorisation takes.
    pub fn work(&self) -> f64 {
        self.heights.iter().map(|&height| products(height)).sum()
    }

    pub fn blocks(&self) -> f64 {
        self.heights.iter().map(|&height| 1.0 + height as f64).sum()
    }

    /// This order, or that of nested dissection if it takes less work.
    pub fn or_dissected(self, graph: &Graph) -> Self {
        if self.work() < WORTH_DISSECTING {
            return self;
        }
        let places = nested_dissection(&graph.neighbours(&self.order));
        let dissected = Self::new(graph, places.into_iter().map(|place| self.order[place]).collect());
        dissected.filter(|dissected| dissected.work() < self.work()).unwrap_or(self)
    }

    pub fn into_tree(self) -> Tree {
        let groups = self.amalgamate();
        let mut tree = Tree { order: Vec::new(), ends: Vec::new(), children: Vec::new(), work: Vec::new() };
        let mut front_of_group = vec![0; groups.len()];
        // Each group on the way down, and how many of its children are done. A girder's tree is too deep to recurse.
        let mut path = vec![(groups.len() - 1, 0)];
        while let Some((index, done)) = path.pop() {
            let group = &groups[index];
            if let Some(&child) = group.children.get(done) {
                path.extend([(index, done + 1), (child, 0)]);
                continue;
            }
            front_of_group[index] = tree.ends.len();
            tree.order.extend(group.vertices.iter().map(|&place| self.order[place]));
            tree.ends.push(tree.order.len());
            tree.children.push(group.children.iter().map(|&child| front_of_group[child]).collect());
            tree.work.push(group.work);
        }
        tree
    }

    /// A group for each vertex, which is empty if it has joined its parent's, and then one above all roots.
    fn amalgamate(&self) -> Vec<Group> {
        let count = self.order.len();
        let mut groups = vec![Group::default(); count + 1];
        for (vertex, parent) in self.parents.iter().enumerate() {
            groups[parent.unwrap_or(count)].children.push(vertex);
        }
        for vertex in 0..=count {
            let mut children = std::mem::take(&mut groups[vertex].children);
            children.sort_by_key(|&child| std::cmp::Reverse(self.heights[child]));
            let mut group = match self.heights.get(vertex) {
                Some(&height) => Group { vertices: vec![vertex], height, work: products(height), ..Group::default() },
                None => Group::default(),
            };
            for child in children {
                group.work += groups[child].work;
                match group.zeros_with(&groups[child]).filter(|_| vertex < count) {
                    Some(zeros) => group.absorb(std::mem::take(&mut groups[child]), zeros),
                    None => group.children.push(child),
                }
            }
            group.children.sort_by(|&a, &b| groups[b].work.total_cmp(&groups[a].work));
            groups[vertex] = group;
        }
        groups
    }
}

fn products(height: usize) -> f64 {
    0.5 * height as f64 * (height as f64 + 1.0)
}

/// The vertices of a front in the making.
#[derive(Clone, Default)]
struct Group {
    vertices: Vec<usize>,
    /// The later vertices that it is coupled to.
    height: usize,
    /// The blocks that it stores and the factor does not need.
    zeros: usize,
    children: Vec<usize>,
    work: f64,
}

impl Group {
    /// The zeros that this group would store if it absorbed a child, unless they are too many.
    fn zeros_with(&self, child: &Self) -> Option<usize> {
        let added = child.vertices.len() * (self.vertices.len() + self.height).saturating_sub(child.height);
        let zeros = self.zeros + child.zeros + added;
        let width = self.vertices.len() + child.vertices.len();
        let blocks = products(width) + (width * self.height) as f64;
        let is_allowed = ZEROS_ALLOWED.iter().any(|&(widest, share)| width <= widest && zeros as f64 <= share * blocks);
        (added == 0 || is_allowed).then_some(zeros)
    }

    fn absorb(&mut self, mut child: Self, zeros: usize) {
        child.vertices.append(&mut self.vertices);
        self.vertices = child.vertices;
        self.children.append(&mut child.children);
        self.zeros = zeros;
    }
}
