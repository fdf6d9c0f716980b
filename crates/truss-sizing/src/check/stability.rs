//! Builds the truss for analysis, and explains a mechanism.

use truss_fem::{Axis, Truss};
use truss_io::{Direction, Message, Part, listed};

use super::validator::Validator;
use crate::structure::{
    Group, LoadCase, LooseNode, Member, NodalMass, Point, Rounding, Scales, Skeleton, build_truss, is_mid_bay,
    loose_nodes, unit, with_continuity,
};

/// A motion whose unit direction has more than this along an axis is said to be along it.
const ALONG_AXIS: f64 = 0.999;
/// Points whose squared distance from a plane is within this share of the truss's squared size lie in it.
const IN_PLANE: f64 = 1e-10;

impl Validator<'_> {
    /// The members, each told where it runs on. While a fault leaves the `groups` unknown, any that have sections may run
    /// on through a node in mid-bay, so that it is not blamed for a mechanism.
    pub(super) fn members_as_joined(
        &self,
        skeleton: Skeleton<'_>,
        rounding: &Rounding<'_>,
        groups: &[Group],
        cases: &[LoadCase],
    ) -> Vec<Member> {
        if !groups.is_empty() {
            return with_continuity(skeleton, rounding, groups, cases).unwrap_or_else(|| skeleton.members.to_vec());
        }
        let entry = |member: &Member| self.description.groups.get(member.group);
        let may_bend =
            |member: &Member| entry(member).is_some_and(|own| own.section.is_some() || own.catalog.is_some());
        let joined = |member: &Member| Member {
            runs_on: member.ends.map(|node| may_bend(member) && is_mid_bay(skeleton, node)),
            ..*member
        };
        skeleton.members.iter().map(joined).collect()
    }

    pub(super) fn stable_truss(
        &mut self,
        skeleton: Skeleton<'_>,
        groups: &[Group],
        masses: &[NodalMass],
        (scales, up): (Scales, Direction),
        rounding: &Rounding<'_>,
    ) -> Option<Truss> {
        match build_truss(skeleton, groups, masses, scales, up) {
            Ok(truss) => {
                self.report_near_mechanism(&loose_nodes(skeleton, rounding));
                return Some(truss);
            }
            Err(truss_fem::Error::Mechanism { node, direction, .. }) => {
                self.report_mechanism(skeleton, node, &motion_in_words(&direction[..self.dimension]));
            }
            Err(error) => self.log.fault(self.whole(), error.to_string()),
        }
        None
    }

    fn report_mechanism(&mut self, skeleton: Skeleton<'_>, node: usize, motion: &str) {
        let name = self.description.nodes[node].id.to_string();
        let cure = if self.dimension == 3 && is_flat(skeleton.points) {
            "all nodes lie in one plane, so give them two coordinates each; or support every node across the plane, \
             and say which axis is `up`"
        } else if is_mid_bay(skeleton, node) {
            "add a member or a support, or give the members that run through it sections and ends: \"continuous\""
        } else {
            "add a member or a support"
        };
        let cause = format!("the truss is a mechanism: node {name:?} can move {motion} without stretching any member");
        let at = coordinates(&self.description.nodes[node].at);
        self.log.fault(self.place(Part::Nodes, node), Message::hinted(cause, format!("{cure}. That node is at {at}")));
    }

    fn report_near_mechanism(&mut self, loose: &[LooseNode]) {
        let Some((first, others)) = loose.split_first() else { return };
        let name = |loose: &LooseNode| self.description.nodes[loose.node].id.to_string();
        let likewise = if others.is_empty() {
            String::new()
        } else {
            format!(". So it is with {}", listed(others.iter().map(name)))
        };
        let cause = format!(
            "the truss is a mechanism but for rounding: node {:?} can move {} and hardly stretch a member, since all \
             are within {:.2}° of one {}",
            name(first),
            motion_in_words(&first.direction.as_slice()[..self.dimension]),
            first.angle.to_degrees(),
            if self.dimension == 3 { "plane" } else { "line" },
        );
        let hint = format!("add a member or a support{likewise}");
        self.log.fault(self.place(Part::Nodes, first.node), Message::hinted(cause, hint));
    }
}

/// A drawing has no ids by which to find a node.
fn coordinates(at: &[f64]) -> String {
    format!(
        "({})",
        at.iter().map(|&value| ((value * 1e4).round() / 1e4 + 0.0).to_string()).collect::<Vec<_>>().join(", ")
    )
}

pub(super) fn motion_in_words(direction: &[f64]) -> String {
    let main = (0..direction.len()).max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs())).unwrap_or(0);
    let axis = Axis::ALL[main];
    if direction[main].abs() > ALONG_AXIS {
        return format!("along {axis}");
    }
    let parts: Vec<_> = direction.iter().map(|part| format!("{:.2}", (part * 100.0).round() / 100.0 + 0.0)).collect();
    format!("mostly along {axis}, in the direction ({}),", parts.join(", "))
}

/// Whether the points lie in one plane: nothing is left of them once their two longest directions are taken out, as
/// in Gram–Schmidt with pivoting.
fn is_flat(points: &[Point]) -> bool {
    let mut offsets: Vec<Point> = points.iter().map(|point| point - points[0]).collect();
    let squared_size = longest(&offsets).norm_squared();
    for _ in 0..2 {
        let direction = unit(longest(&offsets));
        offsets.iter_mut().for_each(|offset| *offset -= direction * offset.dot(&direction));
    }
    longest(&offsets).norm_squared() <= squared_size * IN_PLANE
}

fn longest(vectors: &[Point]) -> Point {
    vectors.iter().copied().max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared())).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_on_a_tilted_plane_are_flat_until_one_leaves_it() {
        let mut points =
            [[0.0, 0.0], [4.0, 0.0], [1.0, 3.0], [5.0, 2.0]].map(|[x, y]| Point::new(x, y, 7.0 + 0.3 * x - 2.0 * y));
        assert!(is_flat(&points));
        points[3][2] += 0.01;
        assert!(!is_flat(&points));
    }
}
