//! A structure with members dropped and nodes moved, by index.
//!
//! Its geometry gets the same tests as that of a model file. A search only needs to know whether it passes them, so
//! nothing here says why it does not.

use std::ops::ControlFlow;

use super::continuity::with_continuity;
use super::definition::Structure;
use super::group::Group;
use super::lateral::{Lateral, Restraints};
use super::loads::{Case, LineLoad, LoadCase, NodalMass, Temperature, loading};
use super::near_mechanisms::loose_nodes;
use super::overlaps::{Contact, visit_contacts};
use super::rounding::Rounding;
use super::skeleton::{LARGEST_COORDINATE, Member, Point, Skeleton, least_length, spokes};
use super::truss::build_truss;

/// What is left of a structure without some of its groups.
#[derive(Clone, Debug)]
pub(crate) struct Kept {
    /// Whether each group is removed. It stays in the list of groups, without members.
    pub removed: Vec<bool>,
    /// The new index of each node and each member that is left.
    pub nodes: Vec<Option<usize>>,
    pub members: Vec<Option<usize>>,
}

impl Kept {
    /// A node is left if a member still meets it, or if it `must_stay`.
    pub fn new(structure: &Structure, removed: Vec<bool>, must_stay: impl Fn(usize) -> bool) -> Self {
        let has_member = |member: usize| !removed[structure.members[member].group];
        let has_node = |node: usize| must_stay(node) || structure.spokes[node].iter().any(|own| has_member(own.member));
        let (nodes, members) =
            (renumbered(structure.points.len(), has_node), renumbered(structure.members.len(), has_member));
        Self { removed, nodes, members }
    }

    /// Of a list with an entry for each node, the entries of those that are left.
    pub fn of_nodes<T: Clone>(&self, entries: &[T]) -> Vec<T> {
        entries.iter().zip(&self.nodes).filter(|(_, index)| index.is_some()).map(|(entry, _)| entry.clone()).collect()
    }

    fn load_case(&self, case: &LoadCase) -> LoadCase {
        let members = |all: &[usize]| all.iter().filter_map(|&member| self.members[member]).collect();
        LoadCase {
            forces: left_of(&case.forces, &self.nodes),
            has_self_weight: case.has_self_weight,
            line_loads: case.line_loads.iter().map(|own| LineLoad { members: members(&own.members), ..*own }).collect(),
            point_loads: left_of(&case.point_loads, &self.members),
            settlements: left_of(&case.settlements, &self.nodes),
            temperatures: case
                .temperatures
                .iter()
                .map(|own| Temperature { members: members(&own.members), ..*own })
                .filter(|own| !own.members.is_empty())
                .collect(),
            misfits: left_of(&case.misfits, &self.members),
        }
    }
}

fn renumbered(count: usize, is_left: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
    let mut indices = 0..;
    (0..count).map(|index| if is_left(index) { indices.next() } else { None }).collect()
}

fn left_of<T: Copy>(loads: &[(usize, T)], new_index: &[Option<usize>]) -> Vec<(usize, T)> {
    loads.iter().filter_map(|&(index, load)| Some((new_index[index]?, load))).collect()
}

impl Structure {
    /// What is `kept` of it, with the nodes that are left at these points. `None` if that is unsound.
    pub fn reduced_to(&self, kept: &Kept, points: Vec<Point>) -> Option<Self> {
        let &Self { scales, up, .. } = self;
        let dimension = self.truss.dimension();
        let member = |own: &Member| Some(Member::new([kept.nodes[own.ends[0]]?, kept.nodes[own.ends[1]]?], own.group));
        let members: Vec<Member> =
            self.members.iter().filter(|own| !kept.removed[own.group]).filter_map(member).collect();
        let (supports, spokes) = (kept.of_nodes(&self.supports), spokes(points.len(), &members));
        if members.is_empty() || spokes.iter().any(Vec::is_empty) {
            return None;
        }
        let mass = |own: &NodalMass| Some(NodalMass { node: kept.nodes[own.node]?, ..*own });
        let masses: Vec<NodalMass> = self.masses.iter().filter_map(mass).collect();
        let load_cases: Vec<LoadCase> = self.load_cases.iter().map(|case| kept.load_case(case)).collect();
        let skeleton = Skeleton { dimension, points: &points, supports: &supports, members: &members, spokes: &spokes };
        let rounding = Rounding::of(&points, Some(&self.units));
        let members =
            with_continuity(skeleton, &rounding, &self.groups, &load_cases).unwrap_or_else(|| members.clone());
        let truss = build_truss(Skeleton { members: &members, ..skeleton }, &self.groups, &masses, scales, up).ok()?;

        let case = |own: &Case| Case { loads: left_of(&own.loads, &kept.nodes), ..own.clone() };
        let cases: Vec<Case> = self.cases.iter().map(case).collect();
        let is_left = |pair: &[usize; 2]| pair.iter().all(|&group| !kept.removed[group]);
        let mut reduced = Self {
            units: self.units.clone(),
            scales,
            up,
            points,
            supports,
            members,
            spokes,
            groups: self.groups.clone(),
            masses,
            restraints: self
                .restraints
                .as_ref()
                .map(|own| Restraints { is_named: kept.of_nodes(&own.is_named), ..*own }),
            duplicating_groups: self.duplicating_groups.iter().copied().filter(is_left).collect(),
            overlapping_groups: Vec::new(),
            truss,
            loading: loading(&load_cases, &cases, dimension, up, scales.gravity),
            load_cases,
            cases,
            lateral: Lateral::default(),
            bays: Default::default(),
        };
        reduced.settle().map(|()| reduced)
    }

    /// Moves its nodes, and keeps the symbolic factorisation. `None` if the shape is unsound, and the structure is then
    /// fit only to be moved again.
    pub fn move_to(&mut self, points: Vec<Point>) -> Option<()> {
        self.points = points;
        let rounding = Rounding::of(&self.points, Some(&self.units));
        if let Some(members) = with_continuity(self.skeleton(), &rounding, &self.groups, &self.load_cases) {
            // In this shape a chord has other hinges, and so the truss has other equations.
            let skeleton = Skeleton { members: &members, ..self.skeleton() };
            self.truss = build_truss(skeleton, &self.groups, &self.masses, self.scales, self.up).ok()?;
            self.members = members;
        } else {
            let dimension = self.truss.dimension();
            let coordinates =
                Vec::from_iter(self.points.iter().flat_map(|point| &point.as_slice()[..dimension]).copied());
            self.truss = self.truss.moved_to(&coordinates).ok()?;
        }
        self.settle()
    }

    /// Tests and measures a truss that is no mechanism.
    fn settle(&mut self) -> Option<()> {
        let skeleton = self.skeleton();
        let least_length = least_length(&self.points);
        let is_too_far = self.points.iter().any(|point| point.amax() > LARGEST_COORDINATE);
        if is_too_far || self.members.iter().any(|member| skeleton.vector(member).norm() <= least_length) {
            return None;
        }
        let rounding = Rounding::of(&self.points, Some(&self.units));
        if !loose_nodes(skeleton, &rounding).is_empty() {
            return None;
        }
        self.overlapping_groups = self.find_overlapping_groups(&rounding)?;
        self.measure();
        let lacks_restraint =
            self.restraints.as_ref().is_some_and(|own| own.are_stated) && !self.lateral.unsteadied.is_empty();
        (!lacks_restraint && self.groups.iter().all(Group::has_room_for_details)).then_some(())
    }

    /// `None` if two members overlap of which neither is removable.
    fn find_overlapping_groups(&self, rounding: &Rounding) -> Option<Vec<[usize; 2]>> {
        let mut pairs = self.duplicating_groups.clone();
        let search = visit_contacts(self.skeleton(), rounding, |contact| {
            if let Contact::Overlap(members) = contact {
                let [a, b] = members.map(|member| self.members[member].group);
                if !self.groups[a].is_removable && !self.groups[b].is_removable {
                    return ControlFlow::Break(());
                }
                pairs.push([a.min(b), a.max(b)]);
            }
            ControlFlow::Continue(())
        });
        pairs.sort_unstable();
        pairs.dedup();
        search.is_continue().then_some(pairs)
    }
}
