//! Nodes that only the rounding of coordinates keeps from being mechanisms.
//!
//! A node whose members lie in one plane, or along one line, is free to move across it. If rounding has put it a
//! little off, the arithmetic finds it held, and takes it for a restraint against buckling.

use nalgebra::Matrix3;
use truss_fem::Axis;

use super::rounding::{Rounding, WIDEST_ANGLE};
use super::skeleton::{Point, Skeleton, unit};

/// Each one multiplies the error by the ratio of the two least eigenvalues, which is tiny in the cases that matter.
const ITERATIONS: usize = 4;
/// Keeps a node's stiffness invertible when its members lie along one line in space.
const SHIFT: f64 = 1e-7;

pub(crate) struct LooseNode {
    pub node: usize,
    /// The direction in which it can move.
    pub direction: Point,
    /// The widest angle between a member and the plane across that direction, in radians.
    pub angle: f64,
}

/// A node that a beam runs through is held by that.
pub(crate) fn loose_nodes(skeleton: Skeleton<'_>, rounding: &Rounding<'_>) -> Vec<LooseNode> {
    let is_pinned = |&node: &usize| {
        let mut members = skeleton.spokes[node].iter().map(|spoke| &skeleton.members[spoke.member]);
        members.all(|member| !member.runs_on[usize::from(member.ends[1] == node)])
    };
    let mut holds = Vec::new();
    let pinned = (0..skeleton.points.len()).filter(is_pinned);
    pinned.filter_map(|node| loose_if_pinned(skeleton, rounding, node, &mut holds)).collect()
}

/// `holds` is memory to work in.
#[inline]
pub(super) fn loose_if_pinned(
    skeleton: Skeleton<'_>,
    rounding: &Rounding<'_>,
    node: usize,
    holds: &mut Vec<Point>,
) -> Option<LooseNode> {
    let far_ends = skeleton.spokes[node].iter().map(|spoke| spoke.far_end);
    let members = far_ends.clone().map(|end| skeleton.points[end] - skeleton.points[node]);
    let support = &skeleton.supports[node];
    // An incline or a spring holds the node as a member in its direction would.
    holds.clear();
    holds.extend(members.clone().map(unit).chain(support.other_directions()));
    let is_free = Axis::ALL.map(|axis| (axis as usize) < skeleton.dimension && !support.held.contains(&axis));
    let direction = weak_direction(holds, is_free)?;
    let angle = holds.iter().map(|hold| hold.dot(&direction).abs()).fold(0.0, f64::max);
    let shortest = members.map(|member| member.norm()).fold(f64::MAX, f64::min);
    let is_loose = rounding.explains(node, far_ends, angle * shortest, direction, shortest);
    is_loose.then_some(LooseNode { node, direction, angle })
}

/// The free direction in which members along these unit vectors hold a node least, by inverse iteration on their unit
/// stiffness. `None` if they hold it too well for any rounding to matter.
fn weak_direction(holds: &[Point], is_free: [bool; 3]) -> Option<Point> {
    let free = Point::from(is_free.map(f64::from));
    let mut stiffness = Matrix3::from_diagonal(&free.map(|is_free| if is_free > 0.0 { SHIFT } else { 1.0 }));
    for hold in holds.iter().map(|hold| hold.component_mul(&free)) {
        stiffness += hold * hold.transpose();
    }
    let flexibility = stiffness.try_inverse()?;
    // Members within the widest angle of a plane give no more stiffness across it than this.
    let loosest = SHIFT + holds.len() as f64 * WIDEST_ANGLE * WIDEST_ANGLE;
    let along_axes = flexibility.diagonal().component_mul(&free);
    if along_axes.sum() * loosest < 1.0 {
        return None;
    }
    let start = unit(flexibility.column(along_axes.imax()).into_owned());
    Some((0..ITERATIONS).fold(start, |direction, _| unit(flexibility * direction)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weak_direction_is_across_the_members_plane_unless_a_support_holds_that() {
        let members = [[1.0, 0.0, 0.0], [0.0, 3.0, 4.0], [-2.0, -3.0, -4.0]].map(|member| unit(member.into()));
        let across = weak_direction(&members, [true; 3]).unwrap();
        assert!((across.dot(&Point::new(0.0, 0.8, -0.6)).abs() - 1.0).abs() < 1e-12);
        assert_eq!(weak_direction(&members, [true, false, true]), None);
        assert_eq!(weak_direction(&members, [false; 3]), None);
    }
}
