//! Nodes and members.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashMapExt};
use truss_io::Part;
use truss_io::point::{Point, distance, longest_side};

use super::validator::{Names, Validator};
use crate::structure::Support;

/// Points closer than this share of the truss's size are at the same place.
const SAME_PLACE: f64 = 1e-7;
pub(super) const LARGEST_COORDINATE: f64 = 1e12;

/// The truss's layout, as far as it could be read.
pub(super) struct Frame {
    pub points: Vec<Point>,
    /// The members whose ends are both known.
    pub bars: Vec<Bar>,
    pub supports: Vec<Support>,
    /// Whether every node has its own name and place, and every member its ends.
    pub is_placed: bool,
    /// Whether a search for a mechanism would mean anything.
    pub is_sound: bool,
    /// As [`Structure::rivals`](crate::structure::Structure).
    pub overlapping_groups: BTreeSet<[usize; 2]>,
}

#[derive(Clone, Copy)]
pub(super) struct Bar {
    pub ends: [usize; 2],
    pub group: Option<usize>,
}

/// A member as seen from one of its ends.
#[derive(Clone, Copy)]
pub(super) struct Spoke {
    pub member: usize,
    pub far_end: usize,
}

impl Frame {
    /// Those of each node.
    pub fn spokes(&self) -> Vec<Vec<Spoke>> {
        let mut spokes = vec![Vec::new(); self.points.len()];
        for (member, bar) in self.bars.iter().enumerate() {
            let [a, b] = bar.ends;
            spokes[a].push(Spoke { member, far_end: b });
            spokes[b].push(Spoke { member, far_end: a });
        }
        spokes
    }
}

impl Validator<'_> {
    pub(super) fn frame(&mut self, nodes: &Names, groups: &Names) -> Frame {
        let description = self.description;
        let points: Vec<Option<Point>> = (0..description.nodes.len()).map(|node| self.point(node)).collect();
        let is_placed = nodes.are_distinct() && points.iter().all(Option::is_some);
        let mut frame = Frame {
            points: points.into_iter().map(Option::unwrap_or_default).collect(),
            bars: Vec::with_capacity(description.members.len()),
            supports: Vec::new(),
            is_placed,
            is_sound: is_placed,
            overlapping_groups: BTreeSet::new(),
        };
        let is_connected = self.add_members(&mut frame, nodes, groups);

        let faults_before = self.log.fault_count();
        self.check_connected(&is_connected, nodes);
        frame.supports = self.supports(nodes);
        frame.is_sound &= self.log.fault_count() == faults_before;
        frame.is_placed &= frame.bars.len() == description.members.len();
        frame
    }

    fn point(&mut self, index: usize) -> Option<Point> {
        let node = &self.description.nodes[index];
        let place = self.place(Part::Nodes, index);
        let owner = || format!("node {:?}", node.id.to_string());
        let point = self.vector(place, &node.at, owner)?;
        if point.iter().any(|value| value.abs() > LARGEST_COORDINATE) {
            self.log.fault(place, format!("{} has a coordinate beyond the limit of {LARGEST_COORDINATE:e}", owner()));
            return None;
        }
        Some(point)
    }

    /// Returns whether any member names each node.
    fn add_members(&mut self, frame: &mut Frame, nodes: &Names, groups: &Names) -> Vec<bool> {
        let members = &self.description.members;
        let least_length = longest_side(frame.points.iter().copied()).length * SAME_PLACE;
        let mut is_connected = vec![false; frame.points.len()];
        let mut first_between = HashMap::with_capacity(members.len());
        for (index, member) in members.iter().enumerate() {
            let place = self.place(Part::Members, index);
            let owner = || format!("member {:?}", member.id.to_string());
            let group = self.find(groups, &member.group, place, owner);
            let ends: Vec<_> = member.nodes.iter().map(|id| self.find(nodes, &id.to_string(), place, owner)).collect();
            for &node in ends.iter().flatten() {
                is_connected[node] = true;
            }
            if ends.len() != 2 {
                self.log.fault(place, format!("{} has {} nodes, but needs 2", owner(), ends.len()));
            }
            let [Some(a), Some(b)] = ends[..] else {
                frame.is_sound = false;
                continue;
            };

            let earlier: &mut Vec<(usize, Option<usize>)> = first_between.entry((a.min(b), a.max(b))).or_default();
            let duplicated = earlier
                .iter()
                .find(|&&(_, other)| !self.may_overlap([other, group], &mut frame.overlapping_groups))
                .copied();
            if duplicated.is_none() && earlier.iter().all(|&(_, other)| other != group) {
                earlier.push((index, group));
            }
            let [from, to] = [a, b].map(|node| nodes.name(node));
            if a == b || (frame.is_placed && distance(frame.points[a], frame.points[b]) <= least_length) {
                let message =
                    format!("{} has zero length: its ends {from:?} and {to:?} are at the same place", owner());
                self.log.fault(place, message);
                frame.is_sound = false;
            } else if let Some((first, _)) = duplicated {
                let first = members[first].id.to_string();
                let message = format!("{} duplicates member {first:?}: both join nodes {from:?} and {to:?}", owner());
                self.log.fault(place, message);
            }
            frame.bars.push(Bar { ends: [a, b], group });
        }
        is_connected
    }

    pub(super) fn is_removable(&self, group: Option<usize>) -> bool {
        group.is_some_and(|group| self.description.groups[group].removable == Some(true))
    }

    /// Whether members of these groups may overlap, since a design can do without one. If so, it notes the pair.
    pub(super) fn may_overlap(
        &self,
        groups: [Option<usize>; 2],
        overlapping_groups: &mut BTreeSet<[usize; 2]>,
    ) -> bool {
        let [Some(a), Some(b)] = groups else { return false };
        let may_overlap = groups.into_iter().any(|group| self.is_removable(group));
        if may_overlap {
            overlapping_groups.insert([a.min(b), a.max(b)]);
        }
        may_overlap
    }

    fn check_connected(&mut self, is_connected: &[bool], nodes: &Names) {
        for node in 0..is_connected.len() {
            // A node whose name is taken has been reported already.
            let node = nodes.first_with_name_of(node);
            if !is_connected[node] {
                let message = format!("node {:?} is not connected to any member", nodes.name(node));
                self.log.fault(self.place(Part::Nodes, node), message);
            }
        }
    }
}
