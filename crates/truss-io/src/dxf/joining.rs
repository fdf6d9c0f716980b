//! Makes nodes and bars of loose lines.

use std::collections::HashMap;

use super::entities::{Line, MOST_LINES};
use crate::nearby::Tree;
use crate::point::{Point, distance, dot, minus, squared_length};

/// Pairs of bars tried for a crossing, and nodes tried against bars: a few seconds' work.
const MOST_TRIALS: usize = 200_000_000;
const TOO_TANGLED: &str = "has too many lines that overlap or cross; choose the truss's layers with --layer";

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
    /// The first two lines on different layers that share a stretch.
    pub clash: Option<[usize; 2]>,
}

pub(super) struct Wireframe {
    pub points: Vec<Point>,
    pub bars: Vec<Bar>,
    pub tally: Tally,
    tolerance: f64,
    /// The nodes in each cube of a grid whose cubes are as wide as the tolerance.
    grid: HashMap<[i64; 3], Vec<usize>>,
}

impl Wireframe {
    /// The nodes come in the order of their coordinates, which redrawing a line does not change.
    pub fn of(lines: &[Line], tolerance: f64, joins_crossings: bool) -> Result<Self, &'static str> {
        let mut frame =
            Self { points: Vec::new(), bars: Vec::new(), tally: Tally::default(), tolerance, grid: HashMap::new() };
        for (line, Line { ends, .. }) in lines.iter().enumerate() {
            if distance(ends[0], ends[1]) <= tolerance {
                frame.tally.vanished_lines += 1;
                continue;
            }
            let nodes = ends.map(|end| frame.node_at(end));
            for (node, &end) in nodes.into_iter().zip(ends) {
                let moved = distance(frame.points[node], end);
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

    fn node_at(&mut self, point: Point) -> usize {
        let cube = point.map(|value| (value / self.tolerance).floor() as i64);
        let around = (0..27).map(|index| [index % 3, index / 3 % 3, index / 9]);
        let near = around
            .filter_map(|step| self.grid.get(&std::array::from_fn(|axis| cube[axis].saturating_add(step[axis] - 1))));
        let gap = |node: &usize| distance(self.points[*node], point);
        let nearest =
            near.flatten().copied().filter(|node| gap(node) <= self.tolerance).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest.unwrap_or_else(|| {
            self.grid.entry(cube).or_default().push(self.points.len());
            self.points.push(point);
            self.points.len() - 1
        })
    }

    /// Lines that overlap then have whole bars in common, of which one is kept.
    fn split_at_nodes(&mut self, lines: &[Line]) -> Result<(), &'static str> {
        let tree = Tree::new(&self.points);
        let mut near = Vec::new();
        let mut trials = 0;
        let mut line_between = HashMap::new();
        for Bar { ends, line } in std::mem::take(&mut self.bars) {
            let segment @ [start, end] = ends.map(|node| self.points[node]);
            let span = minus(end, start);
            tree.near(segment, self.tolerance, &mut near);
            let share_along = |node: usize| {
                let offset = minus(self.points[node], start);
                let share = dot(offset, span) / squared_length(span);
                let is_on_it = distance(offset, span.map(|part| part * share)) <= self.tolerance;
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
                return Err(TOO_TANGLED);
            }
        }
        Ok(())
    }

    /// Sweeps along the longest side, and tries only bars that reach each other along it.
    fn crossings(&self) -> Result<Vec<Point>, &'static str> {
        let axis = crate::point::longest_side(self.points.iter().copied()).axis;
        let reach = |bar: &Bar| {
            let [a, b] = bar.ends.map(|node| self.points[node]);
            let least: Point = std::array::from_fn(|axis| a[axis].min(b[axis]) - self.tolerance);
            (least, std::array::from_fn(|axis| a[axis].max(b[axis])), bar.ends)
        };
        let mut boxes: Vec<(Point, Point, [usize; 2])> = self.bars.iter().map(reach).collect();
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
                return Err(TOO_TANGLED);
            }
        }
        Ok(crossings)
    }

    /// Where two bars come closest, if that is inside both and within the tolerance.
    fn crossing(&self, first: [usize; 2], second: [usize; 2]) -> Option<Point> {
        let [[a, a_end], [b, b_end]] = [first, second].map(|ends| ends.map(|node| self.points[node]));
        let [u, v, w] = [minus(a_end, a), minus(b_end, b), minus(a, b)];
        let determinant = dot(u, u) * dot(v, v) - dot(u, v).powi(2);
        let s = (dot(u, v) * dot(v, w) - dot(v, v) * dot(u, w)) / determinant;
        let t = (dot(u, u) * dot(v, w) - dot(u, v) * dot(u, w)) / determinant;
        let on_first: Point = std::array::from_fn(|axis| a[axis] + s * u[axis]);
        let on_second: Point = std::array::from_fn(|axis| b[axis] + t * v[axis]);
        let is_inside = |share: f64| share > 0.0 && share < 1.0;
        (is_inside(s) && is_inside(t) && distance(on_first, on_second) <= self.tolerance).then_some(on_first)
    }

    fn renumber(&mut self) {
        let mut order: Vec<usize> = self.bars.iter().flat_map(|bar| bar.ends).collect();
        order.sort_by_key(|&node| (self.points[node].map(|value| (value / self.tolerance).round() as i64), node));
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
