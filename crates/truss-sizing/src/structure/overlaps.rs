//! Members that share a stretch of their length, and nodes that lie on a member without being joined to it. Both are
//! judged at the precision to which the coordinates were typed.

use std::ops::ControlFlow;

use truss_io::Tree;

use super::rounding::{Rounding, WIDEST_ANGLE};
use super::skeleton::{Point, Skeleton, Spoke, unit};

/// Members that share less than this share of the shorter one only meet.
const LEAST_OVERLAP: f64 = 0.02;

/// Where a point lies beside a member.
#[derive(Clone, Copy)]
struct Position {
    /// The distance along the member, from its start.
    along: f64,
    aside: Point,
}

/// Where a member touches the rest of the truss other than at its ends.
pub(crate) enum Contact {
    /// Two members share a stretch. They may be found more than once, in either order.
    Overlap([usize; 2]),
    /// A node lies on a member, and none of its own members runs along that.
    Unjoined { node: usize, member: usize },
}

/// One member, against which the nodes near it are tried.
struct Line<'a> {
    points: &'a [Point],
    rounding: &'a Rounding<'a>,
    ends: [usize; 2],
    direction: Point,
    length: f64,
}

/// Two members overlap only if an end of one lies on the other, so looking for such nodes finds them all.
pub(crate) fn visit_contacts(
    skeleton: Skeleton<'_>,
    rounding: &Rounding<'_>,
    mut visit: impl FnMut(Contact) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let points = skeleton.points;
    let tree = Tree::new(points);
    let mut near = Vec::new();
    for (member, own) in skeleton.members.iter().enumerate() {
        let vector = skeleton.vector(own);
        let line = Line { points, rounding, ends: own.ends, direction: unit(vector), length: vector.norm() };
        tree.near(own.ends.map(|node| points[node]), line.length * WIDEST_ANGLE, &mut near);
        for &node in near.iter().filter(|&&node| !own.ends.contains(&node) && line.passes_through(node)) {
            let mut along = skeleton.spokes[node].iter().filter(|spoke| line.runs_along(node, spoke)).peekable();
            if along.peek().is_none() {
                visit(Contact::Unjoined { node, member })?;
            }
            along.try_for_each(|spoke| visit(Contact::Overlap([member, spoke.member])))?;
        }
    }
    ControlFlow::Continue(())
}

impl Line<'_> {
    fn position(&self, node: usize) -> Position {
        let offset = self.points[node] - self.points[self.ends[0]];
        let along = offset.dot(&self.direction);
        Position { along, aside: offset - self.direction * along }
    }

    fn is_negligible(&self, aside: Point, node: usize, over_length: f64) -> bool {
        self.rounding.explains(node, self.ends, aside.norm(), aside, over_length)
    }

    fn passes_through(&self, node: usize) -> bool {
        let Position { along, aside } = self.position(node);
        // Most nodes are far off, which shows without a square root.
        if aside.norm_squared() > (2.0 * WIDEST_ANGLE * self.length).powi(2) {
            return false;
        }
        let slack = LEAST_OVERLAP * self.length;
        (-slack..=self.length + slack).contains(&along) && self.is_negligible(aside, node, self.length)
    }

    /// Whether another member, which leaves `node`, stays on this one for a stretch.
    fn runs_along(&self, node: usize, spoke: &Spoke) -> bool {
        let near = self.position(node);
        let far = self.position(spoke.far_end);
        let [first, last] = [near.along, far.along].map(|along| along.clamp(0.0, self.length));
        let shared = (last - first).abs();
        if shared <= LEAST_OVERLAP * self.length.min((far.along - near.along).abs()) {
            return false;
        }
        let share = (last - near.along) / (far.along - near.along);
        let aside_at_last = near.aside + (far.aside - near.aside) * share;
        self.is_negligible(near.aside, node, shared) && self.is_negligible(aside_at_last, spoke.far_end, shared)
    }
}
