//! Makes nodes and bars of loose lines.

use std::collections::HashMap;

use nalgebra::Vector3;

use super::entities::{Line, MOST_LINES};
use crate::diagnostic::Message;
use crate::nearby::Tree;
use crate::point::longest_side;

/// Pairs of bars tried for a crossing, and nodes tried against bars: a few seconds' work.
const MOST_TRIALS: usize = 200_000_000;

fn too_tangled() -> Message {
    Message::hinted("has too many lines that overlap or cross", "choose the truss's layers with --layer")
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bar {
    pub ends: [usize; 2],
    /// The index of the line that it is, or is part of.
    pub line: usize,
}

/// What was mended or left.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub moved_ends: usize,
    pub furthest_move: f64,
    pub vanished_lines: usize,
    pub splits: usize,
    pub duplicates: usize,
    pub crossings: usize,
    pub are_crossings_joined: bool,
    /// The first two lines on different layers that share a stretch.
    pub clash: Option<[usize; 2]>,
}

#[derive(Default)]
pub(super) struct Wireframe {
    pub points: Vec<Vector3<f64>>,
    pub bars: Vec<Bar>,
    pub tally: Tally,
    pub tolerance: f64,
    /// The nodes in each cube of a grid whose cubes are as wide as the tolerance.
    grid: HashMap<[i64; 3], Vec<usize>>,
}

impl Wireframe {
    /// The nodes come in the order of their coordinates, which redrawing a line does not change.
    pub fn of(lines: &[Line], tolerance: f64, joins_crossings: bool) -> Result<Self, Message> {
        let mut frame = Self { tolerance, ..Self::default() };
        frame.tally.are_crossings_joined = joins_crossings;
        for (line, Line { ends, .. }) in lines.iter().enumerate() {
            if (ends[1] - ends[0]).norm() <= tolerance {
                frame.tally.vanished_lines += 1;
                continue;
            }
            let nodes = ends.map(|end| frame.node_at(end));
            for (node, &end) in nodes.into_iter().zip(ends) {
                let moved = (frame.points[node] - end).norm();
                frame.tally.moved_ends += usize::from(moved > 0.0);
                frame.tally.furthest_move = frame.tally.furthest_move.max(moved);
            }
            frame.bars.push(Bar { ends: nodes, line });
        }
        frame.split_at_nodes(lines)?;
        let crossings = frame.crossings()?;
        frame.tally.crossings = crossings.len();
        if joins_crossings && !crossings.is_empty() {
            let splits = frame.tally.splits;
            for point in crossings {
                frame.node_at(point);
            }
            frame.split_at_nodes(lines)?;
            frame.tally.splits = splits;
        }
        frame.renumber();
        Ok(frame)
    }

    fn node_at(&mut self, point: Vector3<f64>) -> usize {
        let cube: [i64; 3] = point.map(|value| (value / self.tolerance).floor() as i64).into();
        let around = (0..27).map(|index| [index % 3, index / 3 % 3, index / 9]);
        let near = around
            .filter_map(|step| self.grid.get(&std::array::from_fn(|axis| cube[axis].saturating_add(step[axis] - 1))));
        let gap = |node: &usize| (self.points[*node] - point).norm();
        let nearest =
            near.flatten().copied().filter(|node| gap(node) <= self.tolerance).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest.unwrap_or_else(|| {
            self.grid.entry(cube).or_default().push(self.points.len());
            self.points.push(point);
            self.points.len() - 1
        })
    }

    /// Splits each bar at the nodes on it. Lines that overlap then have whole bars in common, of which one is kept.
    fn split_at_nodes(&mut self, lines: &[Line]) -> Result<(), Message> {
        let tree = Tree::new(&self.points);
        let mut near = Vec::new();
        let mut trials = 0;
        let mut line_between = HashMap::new();
        for Bar { ends, line } in std::mem::take(&mut self.bars) {
            let segment @ [start, end] = ends.map(|node| self.points[node]);
            let span = end - start;
            tree.near(segment, self.tolerance, &mut near);
            let share_along = |node: usize| {
                let offset = self.points[node] - start;
                let share = offset.dot(&span) / span.norm_squared();
                let is_on_it = (offset - span * share).norm() <= self.tolerance;
                (is_on_it && share > 0.0 && share < 1.0 && !ends.contains(&node)).then_some((share, node))
            };
            let mut stops: Vec<(f64, usize)> = near.iter().copied().filter_map(share_along).collect();
            self.tally.splits += stops.len();
            // A stop costs far more than a trial.
            trials += near.len() + 20 * stops.len();
            stops.extend([(0.0, ends[0]), (1.0, ends[1])]);
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            for pair in stops.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
                let [from, to] = [pair[0].1, pair[1].1];
                let Some(&earlier) = line_between.get(&(from.min(to), from.max(to))) else {
                    line_between.insert((from.min(to), from.max(to)), line);
                    self.bars.push(Bar { ends: [from, to], line });
                    continue;
                };
                self.tally.duplicates += 1;
                if lines[earlier].layer != lines[line].layer {
                    self.tally.clash.get_or_insert([earlier, line]);
                }
            }
            if trials > MOST_TRIALS || self.bars.len() > 2 * MOST_LINES {
                return Err(too_tangled());
            }
        }
        Ok(())
    }

    /// Sweeps along the longest side, and tries only bars that reach each other along it.
    fn crossings(&self) -> Result<Vec<Vector3<f64>>, Message> {
        let axis = longest_side(self.points.iter().copied()).axis;
        let reach = |bar: &Bar| {
            let [a, b] = bar.ends.map(|node| self.points[node]);
            (a.inf(&b).add_scalar(-self.tolerance), a.sup(&b), bar.ends)
        };
        let mut boxes: Vec<_> = self.bars.iter().map(reach).collect();
        boxes.sort_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
        let mut crossings = Vec::new();
        let mut trials = 0;
        for (index, (least, most, ends)) in boxes.iter().enumerate() {
            for (other_least, other_most, other_ends) in
                boxes[index + 1..].iter().take_while(|other| other.0[axis] <= most[axis])
            {
                trials += 1;
                let boxes_meet = (0..3).all(|axis| other_least[axis] <= most[axis] && least[axis] <= other_most[axis]);
                if boxes_meet && !ends.iter().any(|end| other_ends.contains(end)) {
                    crossings.extend(self.crossing(*ends, *other_ends));
                }
            }
            if trials > 5 * MOST_TRIALS || crossings.len() > MOST_LINES {
                return Err(too_tangled());
            }
        }
        Ok(crossings)
    }

    /// Where two bars come closest, if that is inside both and within the tolerance.
    fn crossing(&self, first: [usize; 2], second: [usize; 2]) -> Option<Vector3<f64>> {
        let [[a, a_end], [b, b_end]] = [first, second].map(|ends| ends.map(|node| self.points[node]));
        let [u, v, w] = [a_end - a, b_end - b, a - b];
        let determinant = u.dot(&u) * v.dot(&v) - u.dot(&v).powi(2);
        let s = (u.dot(&v) * v.dot(&w) - v.dot(&v) * u.dot(&w)) / determinant;
        let t = (u.dot(&u) * v.dot(&w) - u.dot(&v) * u.dot(&w)) / determinant;
        let [on_first, on_second] = [a + s * u, b + t * v];
        let is_inside = |share: f64| share > 0.0 && share < 1.0;
        (is_inside(s) && is_inside(t) && (on_first - on_second).norm() <= self.tolerance).then_some(on_first)
    }

    fn renumber(&mut self) {
        let mut order: Vec<usize> = self.bars.iter().flat_map(|bar| bar.ends).collect();
        let cube =
            |node: usize| <[i64; 3]>::from(self.points[node].map(|value| (value / self.tolerance).round() as i64));
        order.sort_by_key(|&node| (cube(node), node));
        order.dedup();
        let numbers: HashMap<usize, usize> = order.iter().copied().zip(0..).collect();
        for bar in &mut self.bars {
            bar.ends = bar.ends.map(|node| numbers[&node]);
        }
        self.points = order.into_iter().map(|node| self.points[node]).collect();
    }

    /// The first node of each part that no bar joins to another, with the largest part first.
    pub fn parts(&self) -> Vec<usize> {
        let mut parents: Vec<usize> = (0..self.points.len()).collect();
        let root = |parents: &mut Vec<usize>, mut node: usize| {
            while parents[node] != node {
                parents[node] = parents[parents[node]];
                node = parents[node];
            }
            node
        };
        for bar in &self.bars {
            let [a, b] = bar.ends.map(|node| root(&mut parents, node));
            parents[a.max(b)] = a.min(b);
        }
        let mut sizes = vec![0; self.points.len()];
        for node in 0..self.points.len() {
            sizes[root(&mut parents, node)] += 1;
        }
        let mut firsts: Vec<usize> = (0..sizes.len()).filter(|&node| sizes[node] > 0).collect();
        firsts.sort_by_key(|&node| std::cmp::Reverse(sizes[node]));
        firsts
    }
}
