use truss_fem::{AxialLoads, Loading, Response, Truss};
use truss_io::{Direction, Units};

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
    /// Present only with a design code, and with line loads or self-weight. A model without a code is checked at the
    /// middle of its members, as the benchmarks are posed.
    pub axial_loads: Option<AxialLoads>,
}

impl Structure {
    /// Works out all that follows from the lengths and directions of the members.
    pub fn measure(&mut self) -> Result<(), truss_fem::Error> {
        for (member, length) in self.members.iter_mut().zip(self.truss.lengths()) {
            (member.length, member.lateral_length) = (length, length);
        }
        if let Some(restraints) = &self.restraints {
            let earlier = std::mem::take(&mut self.lateral);
            self.lateral = Lateral::new(self.skeleton(), &self.groups, restraints, self.up, earlier);
            self.lateral.set_lengths(&mut self.members);
        }
        for group in &mut self.groups {
            group.members.clear();
            group.longest = [0.0; 2];
        }
        for (index, member) in self.members.iter().enumerate() {
            let group = &mut self.groups[member.group];
            group.members.push(index);
            group.longest = [group.longest[0].max(member.length), group.longest[1].max(member.lateral_length)];
        }
        if self.has_design_code() && self.load_cases.iter().any(LoadCase::loads_members) {
            self.axial_loads = Some(AxialLoads::new(&self.truss, &self.loading)?);
        }
        Ok(())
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

    /// The load along a member, towards its second node.
    #[inline]
    pub fn axial_load(&self, response: &Response<'_>, case: usize, member: usize) -> f64 {
        self.axial_loads.as_ref().map_or(0.0, |loads| loads.on(case, member, response.areas()[member]))
    }

    /// The least and the greatest stress along a member, which are those at its ends.
    #[inline]
    pub fn stress_range(&self, response: &Response<'_>, case: usize, member: usize) -> [f64; 2] {
        let change = 0.5 * self.axial_load(response, case, member).abs() / response.areas()[member];
        let middle = response.stresses(case)[member];
        [middle - change, middle + change]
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
