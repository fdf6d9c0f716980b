use steel_checks::Lengths;
use truss_fem::{Axis, Loading, Truss};
use truss_io::Units;
use truss_io::internal::Direction;
use truss_io::internal::point::Point;

use crate::group::Group;
use crate::scales::Scales;

/// A stable truss with its loads and its groups, in the description's order. It knows no limit and no variable.
#[derive(Debug)]
pub(crate) struct Structure {
    pub units: Units,
    pub scales: Scales,
    pub up: Direction,
    pub truss: Truss,
    pub loading: Loading,
    pub groups: Vec<Group>,
    pub members: Vec<Member>,
    pub cases: Vec<Case>,
    /// One for each node.
    pub supports: Vec<Support>,
    pub runs: Vec<Run>,
    /// Where each node is.
    pub points: Vec<Point>,
    /// Pairs of groups whose members overlap, of which at least one is removable. The two may be the same.
    pub rivals: Vec<[usize; 2]>,
}

/// Members that run on through nodes which are not held out of the plane, and so buckle as one.
#[derive(Debug)]
pub(crate) struct Run {
    pub members: Vec<usize>,
    /// After each member but the last: the node, and the members that end there and lean on the run.
    pub inner_nodes: Vec<(usize, Vec<usize>)>,
    pub ends: [usize; 2],
}

/// All that holds one node, which may be nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Support {
    pub held: Vec<Axis>,
    /// A unit vector.
    pub normal: Option<[f64; 3]>,
    /// The stiffness along each axis.
    pub springs: [f64; 3],
}

impl Support {
    /// Whether it can exert a force with a part along an axis.
    pub fn acts_along(&self, axis: Axis) -> bool {
        self.held.contains(&axis) || self.other_directions().any(|direction| direction[axis as usize] != 0.0)
    }

    pub fn is_none(&self) -> bool {
        !Axis::ALL.into_iter().any(|axis| self.acts_along(axis))
    }

    /// The unit vectors of its normal and its springs.
    pub fn other_directions(&self) -> impl Iterator<Item = [f64; 3]> {
        let sprung = (0..3).filter(|&axis| self.springs[axis] > 0.0);
        self.normal.into_iter().chain(sprung.map(|axis| std::array::from_fn(|other| f64::from(other == axis))))
    }
}

impl Structure {
    pub fn has_design_code(&self) -> bool {
        self.groups.iter().any(|group| group.checks.code().is_some())
    }

    pub fn strength_cases(&self) -> impl Iterator<Item = usize> {
        (0..self.cases.len()).filter(|&case| self.cases[case].purpose.is_strength())
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub ends: [usize; 2],
    pub group: usize,
    pub length: f64,
    /// Between the nodes that hold it out of the truss's plane.
    pub lateral_length: f64,
}

impl Member {
    pub fn lengths(&self) -> Lengths {
        Lengths::new(self.length, self.lateral_length)
    }
}

/// A load case or, if the model has any, a combination.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub name: String,
    pub purpose: Purpose,
    /// The factor of each load case in it, by the load case's index.
    pub factors: Vec<(usize, f64)>,
    /// The forces at the nodes, by their index.
    pub loads: Vec<(usize, [f64; 3])>,
}

/// Which limits apply in a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Strength,
    Service,
    Both,
}

impl Purpose {
    pub fn is_strength(self) -> bool {
        self != Self::Service
    }

    pub fn is_service(self) -> bool {
        self != Self::Strength
    }
}

impl Case {
    /// The indices of the load cases that have a part in it.
    pub fn load_cases(&self) -> impl Iterator<Item = usize> {
        self.factors.iter().filter(|&&(_, factor)| factor != 0.0).map(|&(load_case, _)| load_case)
    }
}
