//! Members that share a stretch of their length, and nodes that lie on a member without being joined to it.

use std::collections::HashSet;

use truss_io::internal::Part;

use super::geometry::Frame;
use super::nearby::Tree;
use super::point::{Point, SAME_PLACE, distance, dot, minus, squared_length};
use super::validator::{Names, Validator};

/// A member as seen from one of its ends.
#[derive(Clone, Copy)]
struct Spoke {
    member: usize,
    far_end: usize,
}

impl Validator<'_> {
    /// Two members overlap only if an end of one lies on the other, so looking for such nodes finds them all.
    pub(super) fn check_overlaps(&mut self, frame: &Frame, nodes: &Names) {
        let Frame { points, bars, .. } = frame;
        let members = &self.description.members;
        let label = |member: usize| members[member].id.to_string();
        let spokes = spokes_of_each_node(frame);
        let tree = Tree::new(points);
        let mut near = Vec::new();
        let mut reported = HashSet::new();
        for (member, bar) in bars.iter().enumerate() {
            let segment @ [start, end] = bar.ends.map(|node| points[node]);
            tree.near(segment, distance(end, start) * SAME_PLACE, &mut near);
            for &node in near.iter().filter(|node| !bar.ends.contains(node)) {
                let Some(along) = position_on_line(segment, points[node]) else { continue };
                if !(-SAME_PLACE..=1.0 + SAME_PLACE).contains(&along) {
                    continue;
                }
                let runs_along = |spoke: &&Spoke| {
                    let far = position_on_line(segment, points[spoke.far_end]);
                    far.is_some_and(|far| (far.clamp(0.0, 1.0) - along).abs() > 2.0 * SAME_PLACE)
                };
                let place = self.place(Part::Members, member);
                let own = label(member);
                let Some(&Spoke { member: other, .. }) = spokes[node].iter().find(runs_along) else {
                    let node = nodes.name(node);
                    self.log.warn(place, format!("node {node:?} lies on member {own:?}, but is not joined to it"));
                    continue;
                };
                if reported.insert((member.min(other), member.max(other))) {
                    let other = label(other);
                    let cure = "split it at the nodes along it, or remove one";
                    self.log.fault(place, format!("member {own:?} overlaps member {other:?}; {cure}"));
                }
            }
            if self.log.is_full() {
                return;
            }
        }
    }
}

fn spokes_of_each_node(frame: &Frame) -> Vec<Vec<Spoke>> {
    let mut spokes = vec![Vec::new(); frame.points.len()];
    for (member, bar) in frame.bars.iter().enumerate() {
        let [a, b] = bar.ends;
        spokes[a].push(Spoke { member, far_end: b });
        spokes[b].push(Spoke { member, far_end: a });
    }
    spokes
}

/// How far along a segment `point` lies, with 0 at its start and 1 at its end, if it is on the segment's line.
fn position_on_line([start, end]: [Point; 2], point: Point) -> Option<f64> {
    let offset = minus(point, start);
    let span = minus(end, start);
    let along = dot(offset, span) / squared_length(span);
    let aside = minus(offset, span.map(|part| part * along));
    (squared_length(aside) <= squared_length(span) * SAME_PLACE * SAME_PLACE).then_some(along)
}
