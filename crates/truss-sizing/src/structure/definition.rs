use std::collections::BTreeMap;

use steel_checks::{Section, Shape};
use truss_fem::{Loading, Truss};
use truss_io::{Direction, Units};

use super::bays::{Bay, bays, flange_side};
use super::group::Group;
use super::lateral::{Lateral, Restraints};
use super::loads::{Case, LoadCase, NodalMass};
use super::scales::Scales;
use super::skeleton::{Member, Point, Skeleton, Spoke, Support};

/// A stable truss with its loads and its groups, in the description's order.
#[derive(Clone, Debug)]
pub(crate) struct Structure {
    pub units: Units,
    pub scales: Scales,
    pub up: Direction,
    /// Where each node is.
    pub points: Vec<Point>,
    /// What holds each node.
    pub supports: Vec<Support>,
    pub members: Vec<Member>,
    /// The members at each node.
    pub spokes: Vec<Vec<Spoke>>,
    pub groups: Vec<Group>,
    pub masses: Vec<NodalMass>,
    pub load_cases: Vec<LoadCase>,
    /// What is checked and reported: the combinations or, without any, the load cases.
    pub cases: Vec<Case>,
    /// `None` if every node is held out of the plane, or the truss is in space.
    pub restraints: Option<Restraints>,
    /// Pairs of groups with members that join the same two nodes, in any shape.
    pub duplicating_groups: Vec<[usize; 2]>,
    /// Those pairs, and the pairs whose members overlap in this shape, in ascending order. At least one group of each
    /// pair is removable, and the two may be the same.
    pub overlapping_groups: Vec<[usize; 2]>,
    /// The truss and its loads, as `truss-fem` takes them.
    pub truss: Truss,
    pub loading: Loading,
    /// Empty if every node is held. It is set by [`measure`](Self::measure), as the next field is.
    pub lateral: Lateral,
    /// The bays of more than one member, with the index of each of their members' bay.
    pub bays: (Vec<Bay>, BTreeMap<usize, usize>),
}

impl Structure {
    /// Works out all that follows from the lengths and directions of the members.
    pub fn measure(&mut self) {
        for (member, length) in self.members.iter_mut().zip(self.truss.lengths()) {
            (member.length, member.bay_length, member.lateral_length) = (length, length, length);
        }
        if let Some(restraints) = &self.restraints {
            let earlier = std::mem::take(&mut self.lateral);
            self.lateral = Lateral::new(self.skeleton(), &self.groups, restraints, self.up, earlier);
            self.lateral.set_lengths(&mut self.members);
        }
        self.measure_bays();
        self.shorten_welded_chords();
        self.mark_loaded_members();
        for group in &mut self.groups {
            group.members.clear();
            group.longest = [0.0; 2];
        }
        for (index, member) in self.members.iter().enumerate() {
            let group = &mut self.groups[member.group];
            group.members.push(index);
            group.longest = [group.longest[0].max(member.bay_length), group.longest[1].max(member.lateral_length)];
        }
    }

    fn measure_bays(&mut self) {
        let bays = if self.truss.beams().len() > 0 { bays(self.skeleton()) } else { Vec::new() };
        let mut bay_of = BTreeMap::new();
        for (index, Bay(members)) in bays.iter().enumerate() {
            let length = members.iter().map(|&(member, _)| self.members[member].length).sum();
            for &(member, _) in members {
                bay_of.insert(member, index);
                self.members[member].bay_length = length;
                if self.truss.dimension() == 3 {
                    self.members[member].lateral_length = length;
                }
            }
        }
        self.bays = (bays, bay_of);
        for member in &mut self.members {
            member.twisting_length = member.lateral_length.max(member.bay_length);
            if let Some(spacing) = self.groups[member.group].braced_every {
                // Restraints that are far apart do not hold the nodes between them, so they shorten no run.
                let is_close = member.is_closely_braced(spacing);
                member.lateral_length = if is_close { spacing } else { spacing.max(member.lateral_length) };
            }
        }
    }

    /// Without any code, a member's weight and the loads on a bare area go to its nodes, as the benchmarks are posed.
    fn mark_loaded_members(&mut self) {
        if !self.has_design_code() && !self.groups.iter().any(|group| group.has_shapes) {
            return;
        }
        let has_code = self.has_design_code();
        let has_weight = has_code && self.load_cases.iter().any(|case| case.has_self_weight);
        self.members.iter_mut().for_each(|member| member.is_loaded = has_weight || member.is_beam());
        for (index, _) in self.load_cases.iter().flat_map(LoadCase::on_members) {
            let member = &mut self.members[index];
            member.is_loaded |= has_code || self.groups[member.group].checks_bending();
        }
        let has_one_flange = |group: &Group| {
            let mut shapes =
                group.choices().iter().filter_map(|choice| choice.section.as_ref().and_then(Section::shape));
            shapes.any(|shape| matches!(shape, Shape::Tee(_) | Shape::DoubleAngle { .. }))
        };
        let has_one_flange = Vec::from_iter(self.groups.iter().map(has_one_flange));
        for index in 0..self.members.len() {
            if let Some([_, height, _]) = self.truss.axes(index).filter(|_| has_one_flange[self.members[index].group]) {
                self.members[index].flange = flange_side(self.skeleton(), index, height.into());
            }
        }
    }

    /// A member's bay, if that has other members too.
    #[inline]
    pub fn bay_of(&self, member: usize) -> Option<&Bay> {
        let (bays, bay_of) = &self.bays;
        bay_of.get(&member).map(|&bay| &bays[bay])
    }

    pub fn skeleton(&self) -> Skeleton<'_> {
        let Self { points, supports, members, spokes, .. } = self;
        Skeleton { dimension: self.truss.dimension(), points, supports, members, spokes }
    }

    /// The directions in which nodes can move, and so the number of natural frequencies.
    pub fn degrees_of_freedom(&self) -> usize {
        self.skeleton().degrees_of_freedom(&self.truss)
    }

    pub fn has_design_code(&self) -> bool {
        self.groups.iter().any(|group| group.checks.code().is_some())
    }

    pub fn strength_cases(&self) -> impl Iterator<Item = usize> {
        (0..self.cases.len()).filter(|&case| self.cases[case].purpose.is_strength())
    }

    /// Whether each load case stresses the members, and yet is in no strength combination.
    pub fn unchecked_load_cases(&self) -> Vec<bool> {
        let mut is_unchecked: Vec<bool> =
            self.load_cases.iter().map(|case| case.stresses_members(&self.supports)).collect();
        for load_case in self.strength_cases().flat_map(|case| self.cases[case].load_cases()) {
            is_unchecked[load_case] = false;
        }
        is_unchecked
    }
}
