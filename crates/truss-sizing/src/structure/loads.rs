//! Load cases, combinations and added masses.

use truss_fem::{Axis, Loading};
use truss_io::Direction;

use super::skeleton::{Point, Support};

/// The loads of one load case, each with the index of its node or member.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoadCase {
    pub forces: Vec<(usize, Point)>,
    pub has_self_weight: bool,
    pub line_loads: Vec<LineLoad>,
    pub point_loads: Vec<(usize, PointLoad)>,
    pub settlements: Vec<(usize, Point)>,
    pub temperatures: Vec<Temperature>,
    /// By how much each member is too long.
    pub misfits: Vec<(usize, f64)>,
}

#[derive(Clone, Debug)]
pub(crate) struct LineLoad {
    pub members: Vec<usize>,
    pub force: Point,
    /// Whether it is for each unit of length on plan, and not along the member.
    pub is_projected: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PointLoad {
    /// A share of its member's length, from the first node.
    pub at: f64,
    pub force: Point,
}

#[derive(Clone, Debug)]
pub(crate) struct Temperature {
    pub members: Vec<usize>,
    pub change: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NodalMass {
    pub node: usize,
    pub mass: f64,
}

impl LoadCase {
    /// Whether any load acts between the ends of a member.
    pub fn loads_members(&self) -> bool {
        self.has_self_weight || !self.line_loads.is_empty() || !self.point_loads.is_empty()
    }

    /// Each line load and point load that is not 0, with its member.
    pub fn on_members(&self) -> impl Iterator<Item = (usize, Point)> {
        let spread = self.line_loads.iter().flat_map(|load| load.members.iter().map(|&member| (member, load.force)));
        let at_points = self.point_loads.iter().map(|&(member, load)| (member, load.force));
        spread.chain(at_points).filter(|(_, force)| *force != Point::zeros())
    }

    /// Some of its forces may well stand on the supports, but a case that stresses the members has more.
    pub fn stresses_members(&self, supports: &[Support]) -> bool {
        let stands_on_support = |(node, force): &(usize, Point)| {
            Axis::ALL.into_iter().all(|axis| force[axis as usize] == 0.0 || supports[*node].held.contains(&axis))
        };
        let imposes = !(self.settlements.is_empty() && self.temperatures.is_empty() && self.misfits.is_empty());
        self.loads_members() || imposes || !self.forces.iter().all(stands_on_support)
    }

    fn for_analysis(&self, dimension: usize, up: Direction, gravity: f64) -> truss_fem::LoadCase {
        let mut case = truss_fem::LoadCase::new();
        for (node, force) in &self.forces {
            case = case.with_force(*node, &force.as_slice()[..dimension]);
        }
        if self.has_self_weight {
            case = case.with_gravity(&Point::ith(up.axis, -up.sign() * gravity).as_slice()[..dimension]);
        }
        for LineLoad { members, force, is_projected } in &self.line_loads {
            let force = &force.as_slice()[..dimension];
            for &member in members {
                case = if *is_projected {
                    case.with_projected_line_load(member, force, Axis::ALL[up.axis])
                } else {
                    case.with_line_load(member, force)
                };
            }
        }
        for &(member, PointLoad { at, force }) in &self.point_loads {
            case = case.with_point_load(member, at, &force.as_slice()[..dimension]);
        }
        for (node, displacement) in &self.settlements {
            case = case.with_settlement(*node, &displacement.as_slice()[..dimension]);
        }
        for Temperature { members, change } in &self.temperatures {
            case = members.iter().fold(case, |case, &member| case.with_temperature(member, *change));
        }
        self.misfits.iter().fold(case, |case, &(member, length)| case.with_misfit(member, length))
    }
}

/// The loads as `truss-fem` takes them. `gravity` is its acceleration in the units of the analysis.
pub(crate) fn loading(
    load_cases: &[LoadCase],
    cases: &[Case],
    dimension: usize,
    up: Direction,
    gravity: f64,
) -> Loading {
    let loading = Loading::new(load_cases.iter().map(|case| case.for_analysis(dimension, up, gravity)));
    let combinations = cases.iter().filter(|case| case.is_combination);
    combinations.fold(loading, |loading, case| loading.with_combination(case.factors.iter().copied()))
}

/// A load case or, if the model has any, a combination.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub name: String,
    pub purpose: Purpose,
    pub is_combination: bool,
    /// The factor of each load case in it, by the load case's index.
    pub factors: Vec<(usize, f64)>,
    /// The forces at the nodes, by their index.
    pub loads: Vec<(usize, Point)>,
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
