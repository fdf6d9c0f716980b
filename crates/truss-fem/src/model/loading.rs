use std::sync::Arc;

use crate::Axis;

/// Forces, the members' own weight, strains and settlements that act together. A combination's factor scales them all.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct LoadCase {
    /// These three have a node and a vector in each entry.
    pub(crate) forces: Vec<(usize, Vec<f64>)>,
    pub(crate) settlements: Vec<(usize, Vec<f64>)>,
    pub(crate) moments: Vec<(usize, Vec<f64>)>,
    pub(crate) gravity: Option<Vec<f64>>,
    pub(crate) member_loads: Vec<MemberLoad>,
    /// These two have a member and a number in each entry.
    pub(crate) temperatures: Vec<(usize, f64)>,
    pub(crate) misfits: Vec<(usize, f64)>,
}

/// A force between the ends of a member.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MemberLoad {
    pub member: usize,
    pub components: Vec<f64>,
    pub spread: Spread,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spread {
    /// Over each unit of its length, which is that seen along an axis if one is given.
    Line(Option<Axis>),
    /// At this share of its length.
    Point(f64),
}

impl LoadCase {
    /// No loads.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a force at a node. One on a support goes straight into its reaction.
    pub fn with_force(mut self, node: usize, force: &[f64]) -> Self {
        self.forces.push((node, force.to_vec()));
        self
    }

    /// Adds a moment at a node where a beam's end is rigid: one component in a plane, anticlockwise, and three in space.
    pub fn with_moment(mut self, node: usize, moment: &[f64]) -> Self {
        self.moments.push((node, moment.to_vec()));
        self
    }

    /// Loads each member with its mass times this acceleration.
    pub fn with_gravity(mut self, acceleration: &[f64]) -> Self {
        self.gravity = Some(acceleration.to_vec());
        self
    }

    /// Adds a force for each unit of a member's length. A bar carries it to its ends as a simple span does.
    pub fn with_line_load(self, member: usize, force: &[f64]) -> Self {
        self.with_member_load(member, force, Spread::Line(None))
    }

    /// Like [`with_line_load`](Self::with_line_load), for each unit of the length as seen along an axis. For a load on
    /// plan, that axis is the vertical.
    pub fn with_projected_line_load(self, member: usize, force: &[f64], seen_along: Axis) -> Self {
        self.with_member_load(member, force, Spread::Line(Some(seen_along)))
    }

    /// Adds a force at a share of a member's length from its first node.
    pub fn with_point_load(self, member: usize, share: f64, force: &[f64]) -> Self {
        self.with_member_load(member, force, Spread::Point(share))
    }

    fn with_member_load(mut self, member: usize, force: &[f64], spread: Spread) -> Self {
        self.member_loads.push(MemberLoad { member, components: force.to_vec(), spread });
        self
    }

    /// Moves the ground under a node. The node follows where it is held, and is pulled where it has a spring.
    pub fn with_settlement(mut self, node: usize, displacement: &[f64]) -> Self {
        self.settlements.push((node, displacement.to_vec()));
        self
    }

    /// Warms a member, which strains by its material's [expansion](crate::Material::with_thermal_expansion).
    pub fn with_temperature(mut self, member: usize, change: f64) -> Self {
        self.temperatures.push((member, change));
        self
    }

    /// Makes a member too long by this length. One that is too short is prestressed.
    pub fn with_misfit(mut self, member: usize, length: f64) -> Self {
        self.misfits.push((member, length));
        self
    }
}

/// The load cases of a truss. Results come for each case or, if there are combinations, for each of those instead.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Loading {
    pub(crate) cases: Arc<[LoadCase]>,
    /// Each has pairs of a case and its factor.
    pub(crate) combinations: Vec<Vec<(usize, f64)>>,
}

impl Loading {
    /// These cases, without combinations.
    pub fn new(cases: impl IntoIterator<Item = LoadCase>) -> Self {
        Self { cases: cases.into_iter().collect(), combinations: Vec::new() }
    }

    /// Adds a combination, given as pairs of a case's index and its factor.
    pub fn with_combination(mut self, factors: impl IntoIterator<Item = (usize, f64)>) -> Self {
        self.combinations.push(factors.into_iter().collect());
        self
    }

    /// The indices of the cases behind one result, each with its factor.
    #[inline]
    pub(crate) fn terms(&self, result: usize) -> impl Iterator<Item = (usize, f64)> {
        let alone = self.combinations.is_empty().then_some((result, 1.0));
        self.combinations.get(result).into_iter().flatten().copied().chain(alone)
    }
}
