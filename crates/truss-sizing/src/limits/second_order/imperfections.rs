//! How far out of place a structure is taken to be built: in the shape of a buckling mode, by what its codes say.

use steel_checks::Imperfection;
use truss_fem::Response;
use truss_io::point::longest_side;

use crate::structure::{Member, Point, Structure, is_mid_bay};

/// A node may be out of place by this share of the structure's size, as EN 1993-1-1, 5.3.3, has it for a span.
const OF_SIZE: f64 = 1.0 / 500.0;
/// That is too much for a few nodes of a large structure, so it turns no member by more than this.
const GREATEST_TURN: f64 = 1.0 / 50.0;

/// The worst of what the structure's codes ask for. `None` without any.
pub(super) fn of_codes(structure: &Structure) -> Option<Imperfection> {
    let each = structure.groups.iter().filter_map(|group| Some(group.checks.code()?.imperfection()));
    each.reduce(|a, b| Imperfection { sway: a.sway.max(b.sway), stiffness: a.stiffness.min(b.stiffness) })
}

/// The offsets of the nodes in one pattern, laid out like displacements.
#[derive(Clone, Debug)]
pub(super) struct Offsets<'a> {
    structure: &'a Structure,
    pub values: Vec<f64>,
}

impl<'a> Offsets<'a> {
    /// A mode, scaled so that it turns some member by the `sway`, or further if the structure's size asks for that.
    pub fn of_mode(structure: &'a Structure, mode: &[f64], sway: f64) -> Self {
        let unscaled = Self { structure, values: mode.to_vec() };
        let turn = structure.members.iter().map(|member| unscaled.turn(member)).fold(0.0, f64::max);
        let (node, furthest) = unscaled.furthest();
        // A node in mid-bay only gives its member a bow.
        let size = if is_mid_bay(structure.skeleton(), node) {
            0.0
        } else {
            longest_side(structure.points.iter().copied()).length
        };
        let scale = (OF_SIZE * size / furthest).min(GREATEST_TURN / turn).max(sway / turn);
        unscaled.times(scale)
    }

    pub fn times(&self, factor: f64) -> Self {
        Self { values: self.values.iter().map(|value| factor * value).collect(), ..*self }
    }

    /// The node that is furthest out of place, and how far.
    pub fn furthest(&self) -> (usize, f64) {
        let distances = (0..self.structure.points.len()).map(|node| (node, self.at(node).norm()));
        distances.fold((0, 0.0), |furthest, next| if next.1 > furthest.1 { next } else { furthest })
    }

    /// Whether the forces of a case steady this pattern. Those of the perfect structure drive it, so the offsets have
    /// then taken a shallow part through its flat position, and a smaller imperfection would be worse.
    pub fn are_steadied_by(&self, response: &Response<'_>, case: usize) -> bool {
        let members = self.structure.members.iter().zip(response.forces(case));
        members.map(|(member, force)| force * member.length * self.turn(member).powi(2)).sum::<f64>() > 0.0
    }

    fn at(&self, node: usize) -> Point {
        let dimension = self.structure.truss.dimension();
        Point::from_fn(|axis, _| if axis < dimension { self.values[node * dimension + axis] } else { 0.0 })
    }

    fn turn(&self, member: &Member) -> f64 {
        let motion = self.at(member.ends[1]) - self.at(member.ends[0]);
        motion.cross(&self.structure.skeleton().vector(member)).norm() / member.length.powi(2)
    }
}
