use truss_fem::{Axis, Loading, Truss};
use truss_io::Units;
use truss_io::internal::Direction;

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
    /// The axes along which each node is held.
    pub held: Vec<Vec<Axis>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub ends: [usize; 2],
    pub group: usize,
    pub length: f64,
}

/// A load case or, if the model has any, a combination.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub name: String,
    pub purpose: Purpose,
    /// The factor of each load case in it, by the load case's index.
    pub factors: Vec<(usize, f64)>,
    /// The forces by the index of their node, without self-weight.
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
