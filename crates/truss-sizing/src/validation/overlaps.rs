//! Members that share a stretch of their length, and nodes that lie on a member without being joined to it. Both are
//! judged at the precision to which the coordinates were typed.

use std::collections::{BTreeSet, HashSet};

use truss_io::Part;
use truss_io::Tree;
use truss_io::point::{Point, distance, dot, minus, squared_length, unit};

use super::geometry::{Frame, Spoke};
use super::rounding::{Rounding, WIDEST_ANGLE};
use super::validator::{Names, Validator};

/// Members that share less than this share of the shorter one only meet.
const LEAST_OVERLAP: f64 = 0.02;

/// Where a point lies beside a member.
#[derive(Clone, Copy)]
struct Position {
    /// From the member's start, in the unit of length.
    along: f64,
    aside: Point,
}

/// One member, against which the nodes near it are tried.
struct Line<'a> {
    frame: &'a Frame,
    rounding: &'a Rounding,
    ends: [usize; 2],
    length: f64,
}

impl Validator<'_> {
    /// Two members overlap only if an end of one lies on the other, so looking for such nodes finds them all.
    /// Returns the pairs of groups that may overlap, and do.
    pub(super) fn check_overlaps(&mut self, frame: &Frame, nodes: &Names, rounding: &Rounding) -> BTreeSet<[usize; 2]> {
        let mut overlapping_groups = frame.overlapping_groups.clone();
        let members = &self.description.members;
        let label = |member: usize| members[member].id.to_string();
        let spokes = frame.spokes();
        let tree = Tree::new(&frame.points);
        let mut near = Vec::new();
        let mut reported = HashSet::new();
        let mut unjoined = Vec::new();
        for (member, bar) in frame.bars.iter().enumerate() {
            let segment @ [start, end] = bar.ends.map(|node| frame.points[node]);
            let line = Line { frame, rounding, ends: bar.ends, length: distance(end, start) };
            tree.near(segment, line.length * WIDEST_ANGLE, &mut near);
            for &node in near.iter().filter(|&&node| !bar.ends.contains(&node) && line.passes_through(node)) {
                let along = || spokes[node].iter().filter(|spoke| line.runs_along(node, spoke));
                if along().next().is_none() && (self.is_variant || !self.is_removable(bar.group)) {
                    unjoined.push((node, member));
                }
                let is_fault = |spoke: &&Spoke| {
                    !self.may_overlap([bar.group, frame.bars[spoke.member].group], &mut overlapping_groups)
                };
                let Some(spoke) = along().find(is_fault) else { continue };
                if reported.insert((member.min(spoke.member), member.max(spoke.member))) {
                    let [own, other] = [member, spoke.member].map(label);
                    let cure = "split it at the nodes along it, or remove one";
                    let message = format!("member {own:?} overlaps member {other:?}; {cure}");
                    self.log.fault(self.place(Part::Members, member), message);
                }
            }
            if self.log.is_full() {
                return overlapping_groups;
            }
        }
        if let Some((&(node, member), others)) = unjoined.split_first() {
            let more =
                if others.is_empty() { String::new() } else { format!("; so it is in {} more places", others.len()) };
            let message = format!(
                "node {:?} lies on member {:?}, but is not joined to it{more}",
                nodes.name(node),
                label(member)
            );
            self.log.warn(self.place(Part::Members, member), message);
        }
        overlapping_groups
    }
}

impl Line<'_> {
    fn position(&self, node: usize) -> Position {
        let [start, end] = self.ends.map(|end| self.frame.points[end]);
        let offset = minus(self.frame.points[node], start);
        let direction = unit(minus(end, start));
        let along = dot(offset, direction);
        Position { along, aside: minus(offset, direction.map(|part| part * along)) }
    }

    fn is_negligible(&self, aside: Point, node: usize, over_length: f64) -> bool {
        self.rounding.explains(node, self.ends, squared_length(aside).sqrt(), unit(aside), over_length)
    }

    fn passes_through(&self, node: usize) -> bool {
        let Position { along, aside } = self.position(node);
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
        let aside_at_last = std::array::from_fn(|axis| near.aside[axis] + share * (far.aside[axis] - near.aside[axis]));
        self.is_negligible(near.aside, node, shared) && self.is_negligible(aside_at_last, spoke.far_end, shared)
    }
}
