use steel_checks::Lengths;
use truss_fem::out_of_plane::{Part, Run};
use truss_fem::{AxialLoads, Axis, Loading, Response, Truss};
use truss_io::Direction;
use truss_io::Units;
use truss_io::point::Point;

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
    /// Empty if every node is held.
    pub lateral: Lateral,
    /// Only with a design code, and with line loads or self-weight. A model without a code is checked at the middle of
    /// its members, as the benchmarks are posed.
    pub axial_loads: Option<AxialLoads>,
    /// Where each node is.
    pub points: Vec<Point>,
    /// Pairs of groups whose members overlap, of which at least one is removable. The two may be the same.
    pub overlapping_groups: Vec<[usize; 2]>,
}

/// How a plane truss stands out of its plane, where not every node is held.
#[derive(Debug, Default)]
pub(crate) struct Lateral {
    /// Whether any node is not held.
    pub has_free_nodes: bool,
    /// Those of more than one member.
    pub runs: Vec<Run>,
    /// The parts that can move between the restraints, with each run as one straight beam.
    pub parts: Vec<Part>,
    /// The nodes at which a run turns a corner. It can then swing about its ends, against the stiffness of the joints.
    pub corners: Vec<usize>,
    /// The truss as a rigid frame, if it has such corners.
    pub frames: Vec<Part>,
    /// The nodes that nothing is known to steady. They are taken as held, and the pass is withheld.
    pub loose: Vec<usize>,
    /// Those that only members of unknown stiffness steady. They are taken as held too, and listed as not checked.
    pub unchecked: Vec<usize>,
    /// Whether the truss could roll about its restraints, since they are all in one line and it is not.
    pub can_roll: bool,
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
