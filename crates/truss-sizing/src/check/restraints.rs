//! Where a plane truss is held out of its plane.

use truss_io::{LateralRestraints, Message, Part, listed};

use super::geometry::Geometry;
use super::validator::{Names, Validator};
use crate::structure::{LoadCase, Point, Restraints, Structure};

impl Validator<'_> {
    /// `None` if every node is held.
    pub(super) fn restraints(&mut self, nodes: &Names, geometry: &Geometry, cases: &[LoadCase]) -> Option<Restraints> {
        let description = self.description;
        let place = self.whole().field("lateral_restraints");
        if self.dimension != 2 {
            if description.lateral_restraints.is_some() {
                self.log.fault(place, "has lateral_restraints, which only a plane truss can have");
            }
            return None;
        }
        let named: Vec<usize> = match &description.lateral_restraints {
            None if description.groups.iter().any(|group| group.code.is_some()) => Vec::new(),
            None | Some(LateralRestraints::All) => return None,
            Some(LateralRestraints::Loaded) => loaded_nodes(geometry, cases),
            Some(list) => {
                let ids = list.nodes().unwrap_or_default().iter();
                ids.filter_map(|id| self.find(nodes, &id.to_string(), place, || "lateral_restraints".into())).collect()
            }
        };
        let mut is_named = vec![false; geometry.points.len()];
        named.into_iter().for_each(|node| is_named[node] = true);
        Some(Restraints { is_named, are_stated: description.lateral_restraints.is_some() })
    }

    /// A model that states no restraints must still open, so its verdict names the loose nodes instead.
    pub(super) fn require_restraint(&mut self, structure: &Structure) {
        let loose = &structure.lateral.unsteadied;
        if let Some(&first) = loose.first()
            && self.description.lateral_restraints.is_some()
        {
            let names = listed(loose.iter().map(|&node| &self.description.nodes[node].id));
            let cause = format!(
                "nothing holds {names} out of the plane: neither a restraint nor a member that runs on between restraints"
            );
            self.log.fault(self.place(Part::Nodes, first), Message::hinted(cause, "add to lateral_restraints"));
        }
    }
}

/// The self-weight does not count. It is on every member, and says nothing of purlins or a deck.
fn loaded_nodes(geometry: &Geometry, cases: &[LoadCase]) -> Vec<usize> {
    let forces = cases.iter().flat_map(|case| &case.forces).filter(|(_, force)| *force != Point::zeros());
    let carrying = cases.iter().flat_map(LoadCase::on_members).filter_map(|(member, _)| geometry.members.get(member));
    forces.map(|&(node, _)| node).chain(carrying.flat_map(|member| member.ends)).collect()
}
