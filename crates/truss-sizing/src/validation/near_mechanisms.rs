//! Nodes that only the rounding of coordinates keeps from being mechanisms.
//!
//! A node whose members lie in one plane, or along one line, is free to move across it. If rounding has put it a
//! little off, the arithmetic finds it held, and takes it for a restraint against buckling.

use truss_fem::Axis;
use truss_io::point::{Point, cross, dot, minus, squared_length, unit};
use truss_io::{Part, listed};

use super::geometry::Frame;
use super::rounding::Rounding;
use super::stability::motion_in_words;
use super::validator::Validator;

/// Each one multiplies the error by the ratio of the two least eigenvalues, which is tiny in the cases that matter.
const ITERATIONS: usize = 4;

struct LooseNode {
    node: usize,
    direction: Point,
    /// The widest angle between a member and the plane across that direction, in radians.
    angle: f64,
}

impl Validator<'_> {
    pub(super) fn check_near_mechanisms(&mut self, frame: &Frame, rounding: &Rounding) {
        let spokes = frame.spokes();
        let loose: Vec<LooseNode> = (0..frame.points.len())
            .filter_map(|node| {
                let far_ends = spokes[node].iter().map(|spoke| spoke.far_end);
                let support = &frame.supports[node];
                let mut members: Vec<Point> =
                    far_ends.clone().map(|end| minus(frame.points[end], frame.points[node])).collect();
                let shortest = members.iter().map(|&member| squared_length(member)).fold(f64::MAX, f64::min).sqrt();
                // An incline or a spring holds the node as a member in its direction would.
                members.extend(support.other_directions());
                let is_free = |axis: usize| axis < self.dimension && !support.held.contains(&Axis::ALL[axis]);
                let direction = weakest_direction(&members, std::array::from_fn(is_free))?;
                let angle = members.iter().map(|&member| dot(unit(member), direction).abs()).fold(0.0, f64::max);
                let is_loose = rounding.explains(node, far_ends, angle * shortest, direction, shortest);
                is_loose.then_some(LooseNode { node, direction, angle })
            })
            .collect();

        let Some((first, others)) = loose.split_first() else { return };
        let name = |loose: &LooseNode| self.description.nodes[loose.node].id.to_string();
        let likewise = if others.is_empty() {
            String::new()
        } else {
            format!(". So it is with {}", listed(others.iter().map(name)))
        };
        let message = format!(
            "the truss is a mechanism but for rounding: node {:?} can move {} and hardly stretch a member, since all \
             are within {:.2}° of one {}; add a member or a support{likewise}",
            name(first),
            motion_in_words(&first.direction[..self.dimension]),
            first.angle.to_degrees(),
            if self.dimension == 3 { "plane" } else { "line" },
        );
        self.log.fault(self.place(Part::Nodes, first.node), message);
    }
}

/// The free direction in which the members hold a node least, by inverse iteration on their unit stiffness. `None` if
/// no axis is free.
fn weakest_direction(members: &[Point], is_free: [bool; 3]) -> Option<Point> {
    /// Keeps the matrix invertible when the members lie along one line in space.
    const SHIFT: f64 = 1e-7;
    let free_part =
        |vector: Point| -> Point { std::array::from_fn(|axis| if is_free[axis] { vector[axis] } else { 0.0 }) };
    let mut stiffness = [[0.0; 3]; 3];
    for (axis, row) in stiffness.iter_mut().enumerate() {
        row[axis] = if is_free[axis] { SHIFT } else { 1.0 };
        for member in members.iter().map(|&member| free_part(unit(member))) {
            *row = std::array::from_fn(|other| row[other] + member[axis] * member[other]);
        }
    }
    // The adjugate: the inverse, but for a factor.
    let flexibility: [Point; 3] =
        std::array::from_fn(|axis| cross(stiffness[(axis + 1) % 3], stiffness[(axis + 2) % 3]));
    let softest_axis =
        (0..3).filter(|&axis| is_free[axis]).max_by(|&a, &b| flexibility[a][a].total_cmp(&flexibility[b][b]))?;
    let mut direction = unit(flexibility[softest_axis]);
    for _ in 0..ITERATIONS {
        direction = unit(flexibility.map(|row| dot(row, direction)));
    }
    Some(direction)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weakest_direction_is_across_the_members_plane_unless_a_support_holds_that() {
        let members = [[1.0, 0.0, 0.0], [0.0, 3.0, 4.0], [-2.0, -3.0, -4.0]];
        let across = weakest_direction(&members, [true; 3]).unwrap();
        assert!((dot(across, [0.0, 0.8, -0.6]).abs() - 1.0).abs() < 1e-12);
        assert_eq!(weakest_direction(&members, [true, false, true]).unwrap()[1], 0.0);
        assert_eq!(weakest_direction(&members, [false; 3]), None);
    }
}
