//! Finds the nodes near a member, with a k-d tree.
//!
//! It always splits the longest side. An R-tree that splits every axis alike is several times slower on a flat roof.

use crate::point::{Point, longest_side};

/// A subtree with no more nodes than this is not split.
const LEAF: usize = 6;

/// A k-d tree of nodes, which finds those near a member.
pub struct Tree(Vec<Entry>);

/// A node. The median of each subtree stands in the middle of its slice, and has the axis that splits it.
#[derive(Clone, Copy)]
struct Entry {
    at: Point,
    node: usize,
    axis: usize,
}

impl Tree {
    /// A tree of these points, which it knows by their indices.
    pub fn new(points: &[impl Into<Point> + Copy]) -> Self {
        let mut entries: Vec<_> =
            points.iter().zip(0..).map(|(&at, node)| Entry { at: at.into(), node, axis: 0 }).collect();
        split(&mut entries);
        Self(entries)
    }

    /// Fills `found` with every node within `slack` of the segment, and perhaps some others.
    pub fn near(&self, segment: [impl Into<Point>; 2], slack: f64, found: &mut Vec<usize>) {
        found.clear();
        search(&self.0, &segment.map(Into::into), slack, [0.0, 1.0], found);
    }
}

fn split(entries: &mut [Entry]) {
    if entries.len() > LEAF {
        let axis = longest_side(entries.iter().map(|entry| entry.at)).axis;
        let (below, median, above) =
            entries.select_nth_unstable_by(entries.len() / 2, |a, b| a.at[axis].total_cmp(&b.at[axis]));
        median.axis = axis;
        split(below);
        split(above);
    }
}

/// Only the stretch of the segment from `first` to `last`, as shares of its length, can be near `entries`.
fn search(entries: &[Entry], segment: &[Point; 2], slack: f64, [first, last]: [f64; 2], found: &mut Vec<usize>) {
    if entries.len() <= LEAF {
        found.extend(entries.iter().map(|entry| entry.node));
        return;
    }
    let middle = entries.len() / 2;
    let Entry { at, node, axis } = entries[middle];
    let [start, end] = segment;
    let offset = start[axis] - at[axis];
    let span = end[axis] - start[axis];
    let mut halves_reached = 0;
    for (half, sign) in [(&entries[..middle], 1.0), (&entries[middle + 1..], -1.0)] {
        let [first_inside, last_inside] = [first, last].map(|share| sign * (offset + share * span) <= slack);
        let crossing = || (sign * slack - offset) / span;
        let stretch = match (first_inside, last_inside) {
            (false, false) => continue,
            (true, true) => [first, last],
            (true, false) => [first, crossing()],
            (false, true) => [crossing(), last],
        };
        halves_reached += 1;
        search(half, segment, slack, stretch, found);
    }
    if halves_reached == 2 {
        found.push(node);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_node_of_a_lattice_on_a_segment_is_missed() {
        let lattice: Vec<[i32; 3]> = (0..1200).map(|index| [index % 20, index / 20 % 20, index / 400]).collect();
        let points: Vec<Point> = lattice.iter().map(|at| at.map(|part| 0.1 * f64::from(part))).collect();
        let tree = Tree::new(&points);
        let mut found = Vec::new();
        for trial in 0..2000 {
            let ends = [trial * 769 % 1200, trial * trial / 7 % 1200];
            tree.near(ends.map(|end| points[end]), 1e-9, &mut found);
            let [a, b] = ends.map(|end| lattice[end]);
            let on_segment = |at: [i32; 3]| {
                let aligned = |i: usize, j: usize| (at[i] - a[i]) * (b[j] - a[j]) == (at[j] - a[j]) * (b[i] - a[i]);
                (0..3).all(|axis| aligned(axis, (axis + 1) % 3) && (at[axis] - a[axis]) * (at[axis] - b[axis]) <= 0)
            };
            assert!((0..1200).all(|node| !on_segment(lattice[node]) || found.contains(&node)) && found.len() < 400);
        }
    }
}
