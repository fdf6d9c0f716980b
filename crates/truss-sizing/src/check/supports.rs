//! What holds each node: axes, an incline and springs.

use truss_io::{Part, Place};

use super::validator::{Names, Validator};
use crate::structure::{Support, unit};

impl Validator<'_> {
    /// What holds each node.
    pub(super) fn supports(&mut self, nodes: &Names) -> Vec<Support> {
        let description = self.description;
        if description.supports.is_empty() {
            self.log.fault(self.whole(), "has no supports, so the truss is a mechanism");
        }
        let mut supports = vec![Support::default(); description.nodes.len()];
        for (index, entry) in description.supports.iter().enumerate() {
            let place = self.place(Part::Supports, index);
            let name = entry.node.to_string();
            let support = self.support(place, entry, &format!("the support at node {name:?}"));
            let Some(node) = self.find(nodes, &name, place.field("node"), || "a support".into()) else { continue };
            if !supports[node].is_none() {
                self.log.fault(place, format!("node {name:?} has two supports; give all its directions in one"));
            }
            supports[node] = support;
        }
        supports
    }

    fn support(&mut self, place: Place<'_>, entry: &truss_io::Support, owner: &str) -> Support {
        let faults_before = self.log.fault_count();
        let mut support = Support::default();
        if !entry.fix.is_empty() || (entry.normal.is_none() && entry.springs.is_none()) {
            support.held = self.axes(place.field("fix"), &entry.fix, owner);
        }
        if let Some(given) = &entry.normal
            && let Some(normal) = self.vector(place.field("normal"), given, || format!("the normal of {owner}"))
        {
            let largest = normal.amax();
            if largest == 0.0 {
                self.log.fault(place, format!("{owner} has a normal of no length, which gives no direction"));
            } else {
                support.normal = Some(unit(normal / largest));
            }
        }
        if let Some(given) = &entry.springs
            && let Some(springs) =
                self.vector(place.field("springs"), given, || format!("the list of springs of {owner}"))
        {
            support.springs = springs.map(|stiffness| stiffness.max(0.0)).into();
            if springs.min() < 0.0 {
                self.log.fault(place, format!("{owner} has a spring of negative stiffness"));
            }
        }
        if let Some(axis) = support.held.iter().find(|&&axis| support.springs[axis as usize] > 0.0) {
            self.log.fault(place, format!("{owner} is both fixed and sprung along {axis}; give one or the other"));
        }
        if support.normal.is_some() && support.held.len() + 1 >= self.dimension {
            let cause = "has a normal besides its fixed axes, so it is no roller";
            self.log.warn(place, format!("{owner} {cause}; leave out an axis if it should slide"));
        }
        if support.is_none() && self.log.fault_count() == faults_before {
            self.log.fault(place, format!("{owner} holds nothing, since its springs are all 0"));
        }
        support
    }
}
