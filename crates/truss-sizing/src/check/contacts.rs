//! Members that overlap, and nodes that lie on a member without being joined to it.

use std::collections::HashSet;
use std::ops::ControlFlow;

use truss_io::{Message, Part};

use super::geometry::Geometry;
use super::validator::Validator;
use crate::structure::{Contact, Rounding, visit_contacts};

impl Validator<'_> {
    /// Returns the pairs of groups that may overlap, and do.
    pub(super) fn check_contacts(&mut self, geometry: &Geometry, rounding: &Rounding<'_>) -> Vec<[usize; 2]> {
        if !geometry.is_placed {
            return Vec::new();
        }
        let description = self.description;
        let label = |member: usize| description.members[member].id.to_string();
        let group = |member: usize| geometry.members[member].group;
        let mut pairs = geometry.duplicating_groups.clone();
        let mut reported = HashSet::new();
        let mut unjoined = Vec::new();
        let _ = visit_contacts(geometry.skeleton(), rounding, |contact| {
            match contact {
                Contact::Unjoined { member, .. } if self.is_removable(group(member)) => {}
                Contact::Unjoined { node, member } => unjoined.push((node, member)),
                Contact::Overlap(members) if self.may_overlap(members.map(group), &mut pairs) => {}
                Contact::Overlap([own, other]) => {
                    if reported.insert((own.min(other), own.max(other))) {
                        let cause = format!("member {:?} overlaps member {:?}", label(own), label(other));
                        let hint = "split it at the nodes along it, or remove one";
                        self.log.fault(self.place(Part::Members, own), Message::hinted(cause, hint));
                    }
                }
            }
            if self.log.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if let Some((&(node, member), others)) = unjoined.split_first() {
            let more =
                if others.is_empty() { String::new() } else { format!("; so it is in {} more places", others.len()) };
            let node = description.nodes[node].id.to_string();
            let message = format!("node {node:?} lies on member {:?}, but is not joined to it{more}", label(member));
            self.log.warn(self.place(Part::Members, member), message);
        }
        pairs.into_iter().collect()
    }
}
