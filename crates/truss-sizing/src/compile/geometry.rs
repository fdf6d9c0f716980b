//! Nodes, members and supports, and the faults of their layout.

use foldhash::{HashMap, HashMapExt};
use truss_fem::{Axis, Material, Truss};

use super::groups::ReadGroups;
use super::nearby::{Point, Tree, longest_side};
use super::{Compiler, Names};
use crate::Units;

/// Points closer than this share of the member's length, or of the truss's size, are at the same place.
const SAME_PLACE: f64 = 1e-7;

pub(super) struct Frame {
    points: Vec<Point>,
    /// Each member's ends and group.
    pub members: Vec<([usize; 2], Option<usize>)>,
    pub held: Vec<Vec<Axis>>,
    /// Whether a search for a mechanism would mean anything.
    pub sound: bool,
}

fn minus(a: Point, b: Point) -> Point {
    std::array::from_fn(|axis| a[axis] - b[axis])
}

fn dot(a: Point, b: Point) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// How far along a member `point` lies, from 0 to 1, if it is on its line.
fn position([start, end]: [Point; 2], point: Point) -> Option<f64> {
    let (offset, span) = (minus(point, start), minus(end, start));
    let along = dot(offset, span) / dot(span, span);
    let aside = minus(offset, span.map(|span| span * along));
    (dot(aside, aside) <= dot(span, span) * SAME_PLACE * SAME_PLACE).then_some(along)
}

impl Compiler<'_> {
    pub(super) fn frame(&mut self, nodes: &Names, groups: &Names) -> Frame {
        let file = self.file;
        self.names("member", "members", file.members.iter().map(|member| member.id.to_string()));
        let mut sound = nodes.positions.len() == file.nodes.len();
        let mut points = Vec::with_capacity(file.nodes.len());
        for (index, node) in file.nodes.iter().enumerate() {
            let (place, owner) = (self.place("nodes", index), || format!("node {:?}", node.id.to_string()));
            let mut point = self.vector(place, &node.at, owner);
            if point.take_if(|point| point.iter().any(|value| value.abs() > 1e12)).is_some() {
                self.log.fault(place, format!("{} has a coordinate beyond the limit of 1e12", owner()));
            }
            sound &= point.is_some();
            points.push(point.unwrap_or_default());
        }
        let placed = sound;
        let (mut members, mut connected) = (Vec::with_capacity(file.members.len()), vec![false; points.len()]);
        let (mut joined, least_length) =
            (HashMap::with_capacity(file.members.len()), longest_side(points.iter().copied()).0 * SAME_PLACE);
        for (index, member) in file.members.iter().enumerate() {
            let (place, owner) = (self.place("members", index), || format!("member {:?}", member.id.to_string()));
            let group = self.find(groups, &member.group, place, owner);
            let ends: Vec<_> = member.nodes.iter().map(|id| self.find(nodes, &id.to_string(), place, owner)).collect();
            ends.iter().flatten().for_each(|&node| connected[node] = true);
            let [Some(a), Some(b)] = ends[..] else {
                if ends.len() != 2 {
                    self.log.fault(place, format!("{} has {} nodes, but needs 2", owner(), ends.len()));
                }
                sound = false;
                continue;
            };
            let (span, first) = (minus(points[a], points[b]), *joined.entry((a.min(b), a.max(b))).or_insert(index));
            let [from, to] = [a, b].map(|node| &nodes.names[node]);
            if a == b || (placed && dot(span, span).sqrt() <= least_length) {
                self.log.fault(
                    place,
                    format!("{} has zero length: its ends {from:?} and {to:?} are at the same place", owner()),
                );
                sound = false;
            } else if first != index {
                let first = file.members[first].id.to_string();
                self.log.fault(
                    place,
                    format!("{} duplicates member {first:?}: both join nodes {from:?} and {to:?}", owner()),
                );
            }
            members.push(([a, b], group));
        }
        for (name, &node) in
            nodes.names.iter().map(|name| (name, &nodes.positions[name])).filter(|(_, node)| !connected[**node])
        {
            self.log.fault(self.place("nodes", node), format!("node {name:?} is not connected to any member"));
            sound = false;
        }
        let faults = self.log.count();
        let held = self.supports(nodes);
        let frame = Frame { points, members, held, sound: sound && self.log.count() == faults };
        if placed && frame.members.len() == file.members.len() {
            self.check_overlaps(&frame, nodes);
        }
        frame
    }

    fn supports(&mut self, nodes: &Names) -> Vec<Vec<Axis>> {
        let mut held = vec![Vec::new(); self.file.nodes.len()];
        if self.file.supports.is_empty() {
            self.log.fault(self.outline.whole(), "has no supports, so the truss is a mechanism");
        }
        for (index, support) in self.file.supports.iter().enumerate() {
            let (place, name) = (self.place("supports", index), support.node.to_string());
            let axes = self.axes(place, &support.fix, &format!("the support at node {name:?}"));
            if let Some(node) = self.find(nodes, &name, place, || "a support".into())
                && !std::mem::replace(&mut held[node], axes).is_empty()
            {
                self.log.fault(place, format!("node {name:?} has two supports; give all its directions in one"));
            }
        }
        held
    }

    /// Two members overlap only if an end of one lies on the other, so looking for such nodes finds them all.
    fn check_overlaps(&mut self, frame: &Frame, nodes: &Names) {
        let Frame { points, members, .. } = frame;
        let (tree, mut near) = (Tree::new(points), Vec::new());
        let mut attached = vec![Vec::new(); points.len()];
        for (member, &([a, b], _)) in members.iter().enumerate() {
            attached[a].push((member, b));
            attached[b].push((member, a));
        }
        let mut reported = std::collections::HashSet::new();
        let label = |member: usize| self.file.members[member].id.to_string();
        for (member, &(ends, _)) in members.iter().enumerate() {
            let (place, segment) = (self.place("members", member), ends.map(|end| points[end]));
            let span = minus(segment[1], segment[0]);
            tree.near(segment, dot(span, span).sqrt() * SAME_PLACE, &mut near);
            let others = near.iter().filter(|node| !ends.contains(node));
            let on_line = others.filter_map(|&node| Some((node, position(segment, points[node])?)));
            for (node, along) in on_line.filter(|(_, along)| (-SAME_PLACE..=1.0 + SAME_PLACE).contains(along)) {
                let shares_length = |&&(_, far): &&(usize, usize)| {
                    position(segment, points[far])
                        .is_some_and(|far| (far.clamp(0.0, 1.0) - along).abs() > 2.0 * SAME_PLACE)
                };
                match attached[node].iter().find(shares_length) {
                    Some(&(other, _)) if reported.insert((member.min(other), member.max(other))) => {
                        self.log.fault(
                            place,
                            format!(
                                "member {:?} overlaps member {:?}; split it at the nodes along it, or remove one",
                                label(member),
                                label(other)
                            ),
                        );
                    }
                    Some(_) => {}
                    None => self.log.warn(
                        place,
                        format!(
                            "node {:?} lies on member {:?}, but is not joined to it",
                            nodes.names[node],
                            label(member)
                        ),
                    ),
                }
            }
            if self.log.is_full() {
                return;
            }
        }
    }

    /// Builds the structure. Parts already found faulty get stand-ins, so that a mechanism is still reported.
    pub(super) fn truss(
        &mut self,
        frame: &Frame,
        read: &ReadGroups,
        masses: &[(usize, f64)],
        units: Option<&Units>,
    ) -> Option<Truss> {
        let mut builder = Truss::builder();
        for (point, held) in frame.points.iter().zip(&frame.held) {
            let node = builder.node(&point[..self.dimension]);
            builder.support(node, held);
        }
        for &([from, to], group) in &frame.members {
            let material = group.zip(units).and_then(|(group, units)| {
                let modulus = read.groups[group].as_ref()?.rules.modulus * units.stress_scale();
                Some(Material::new(modulus).with_density(read.densities[group] * units.mass_scale()))
            });
            builder.member(from, to, material.filter(|_| self.log.count() == 0).unwrap_or(Material::new(1.0)));
        }
        masses.iter().for_each(|&(node, mass)| builder.mass(node, mass * units.map_or(1.0, Units::mass_scale)));
        match builder.build() {
            Ok(truss) => return Some(truss),
            Err(truss_fem::Error::Mechanism { node, axis, direction, .. }) => {
                let name = self.file.nodes[node].id.to_string();
                let cure = if self.dimension == 3 && is_flat(&frame.points) {
                    "all nodes lie in one plane, so give them two coordinates each, or support every node across the plane"
                } else {
                    "add a member or a support"
                };
                let message = format!(
                    "the truss is a mechanism: node {name:?} can move {} without stretching any member; {cure}",
                    heading(axis, &direction[..self.dimension])
                );
                self.log.fault(self.place("nodes", node), message);
            }
            Err(error) => self.log.fault(self.outline.whole(), error.to_string()),
        }
        None
    }
}

fn heading(axis: Axis, direction: &[f64]) -> String {
    if direction[axis as usize] > 0.999 {
        return format!("along {axis}");
    }
    let parts: Vec<_> = direction.iter().map(|part| format!("{part:.2}")).collect();
    format!("mostly along {axis}, in the direction ({}),", parts.join(", "))
}

/// Whether the points lie in one plane: nothing is left of them once their two longest directions are taken out.
fn is_flat(points: &[Point]) -> bool {
    let mut offsets: Vec<Point> = points.iter().map(|&point| minus(point, points[0])).collect();
    let longest = |offsets: &[Point]| {
        offsets.iter().copied().max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b))).unwrap_or_default()
    };
    let size = dot(longest(&offsets), longest(&offsets));
    for _ in 0..2 {
        let direction = longest(&offsets);
        let squared = dot(direction, direction).max(f64::MIN_POSITIVE);
        for offset in &mut offsets {
            *offset = minus(*offset, direction.map(|part| part * dot(*offset, direction) / squared));
        }
    }
    dot(longest(&offsets), longest(&offsets)) <= size * 1e-10
}
