//! Nodes and members.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashMapExt};
use truss_io::Part;

use super::validator::{Names, Validator};
use crate::structure::{LARGEST_COORDINATE, Member, Point, Skeleton, Spoke, Support, least_length, spokes};

/// Stands for a group that is not defined.
const UNKNOWN_GROUP: usize = usize::MAX;

/// The nodes, members and supports, as far as they could be read.
pub(super) struct Geometry {
    dimension: usize,
    pub points: Vec<Point>,
    /// The members whose ends are both known.
    pub members: Vec<Member>,
    pub spokes: Vec<Vec<Spoke>>,
    pub supports: Vec<Support>,
    /// Whether every node has its own name and place, and every member its ends.
    pub is_placed: bool,
    /// Whether a search for a mechanism would mean anything.
    pub is_sound: bool,
    /// Pairs of groups with members that join the same two nodes, of which one is removable.
    pub duplicating_groups: BTreeSet<[usize; 2]>,
}

impl Geometry {
    pub fn skeleton(&self) -> Skeleton<'_> {
        let Self { points, supports, members, spokes, .. } = self;
        Skeleton { dimension: self.dimension, points, supports, members, spokes }
    }
}

impl Validator<'_> {
    pub(super) fn geometry(&mut self, nodes: &Names, groups: &Names) -> Geometry {
        let description = self.description;
        let points: Vec<Option<Point>> = (0..description.nodes.len()).map(|node| self.point(node)).collect();
        let is_placed = nodes.are_distinct() && points.iter().all(Option::is_some);
        let mut geometry = Geometry {
            dimension: self.dimension,
            points: points.into_iter().map(Option::unwrap_or_default).collect(),
            members: Vec::with_capacity(description.members.len()),
            spokes: Vec::new(),
            supports: Vec::new(),
            is_placed,
            is_sound: is_placed,
            duplicating_groups: BTreeSet::new(),
        };
        let is_connected = self.add_members(&mut geometry, nodes, groups);
        geometry.spokes = spokes(geometry.points.len(), &geometry.members);

        let faults_before = self.log.fault_count();
        self.check_connected(&is_connected, nodes);
        geometry.supports = self.supports(nodes);
        geometry.is_sound &= self.log.fault_count() == faults_before;
        geometry.is_placed &= geometry.members.len() == description.members.len();
        geometry
    }

    fn point(&mut self, index: usize) -> Option<Point> {
        let node = &self.description.nodes[index];
        let place = self.place(Part::Nodes, index).field("at");
        let owner = || format!("node {:?}", node.id.to_string());
        let point = self.vector(place, &node.at, owner)?;
        if point.iter().any(|value| value.abs() > LARGEST_COORDINATE) {
            self.log.fault(place, format!("{} has a coordinate beyond the limit of {LARGEST_COORDINATE:e}", owner()));
            return None;
        }
        Some(point)
    }

    /// Returns whether any member names each node.
    fn add_members(&mut self, geometry: &mut Geometry, nodes: &Names, groups: &Names) -> Vec<bool> {
        let members = &self.description.members;
        let least_length = least_length(&geometry.points);
        let mut is_connected = vec![false; geometry.points.len()];
        let mut first_between = HashMap::with_capacity(members.len());
        for (index, member) in members.iter().enumerate() {
            let place = self.place(Part::Members, index);
            let owner = || format!("member {:?}", member.id.to_string());
            let group = self.find(groups, &member.group, place.field("group"), owner).unwrap_or(UNKNOWN_GROUP);
            let place = place.field("nodes");
            let ends: Vec<_> = member.nodes.iter().map(|id| self.find(nodes, &id.to_string(), place, owner)).collect();
            for &node in ends.iter().flatten() {
                is_connected[node] = true;
            }
            if ends.len() != 2 {
                self.log.fault(place, format!("{} has {} nodes, but needs 2", owner(), ends.len()));
            }
            let [Some(a), Some(b)] = ends[..] else {
                geometry.is_sound = false;
                continue;
            };

            let earlier: &mut Vec<(usize, usize)> = first_between.entry((a.min(b), a.max(b))).or_default();
            let duplicated = earlier
                .iter()
                .find(|&&(_, other)| !self.may_overlap([other, group], &mut geometry.duplicating_groups))
                .copied();
            if duplicated.is_none() && earlier.iter().all(|&(_, other)| other != group) {
                earlier.push((index, group));
            }
            let [from, to] = [a, b].map(|node| nodes.name(node));
            if a == b || (geometry.is_placed && (geometry.points[a] - geometry.points[b]).norm() <= least_length) {
                let message =
                    format!("{} has zero length: its ends {from:?} and {to:?} are at the same place", owner());
                self.log.fault(place, message);
                geometry.is_sound = false;
            } else if let Some((first, _)) = duplicated {
                let first = members[first].id.to_string();
                let message = format!("{} duplicates member {first:?}: both join nodes {from:?} and {to:?}", owner());
                self.log.fault(place, message);
            }
            geometry.members.push(Member::new([a, b], group));
        }
        is_connected
    }

    pub(super) fn is_removable(&self, group: usize) -> bool {
        self.description.groups.get(group).is_some_and(|group| group.removable == Some(true))
    }

    /// Whether members of these groups may overlap, since a design can do without one. If so, it notes the pair.
    pub(super) fn may_overlap(&self, [a, b]: [usize; 2], pairs: &mut BTreeSet<[usize; 2]>) -> bool {
        let may_overlap = a.max(b) != UNKNOWN_GROUP && (self.is_removable(a) || self.is_removable(b));
        if may_overlap {
            pairs.insert([a.min(b), a.max(b)]);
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
