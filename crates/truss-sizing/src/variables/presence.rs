//! One variable for each removable group: 1 if it is wanted, and 0 if not.
//!
//! Few random choices of groups stand, so a choice is repaired: of groups that overlap only the largest stays, and members
//! that would only dangle go.

use crate::structure::{Point, Size, Structure};

#[derive(Clone, Debug)]
pub(crate) struct PresenceVariables {
    /// The group of each variable, in ascending order.
    pub groups: Vec<usize>,
    /// The nodes with a load, a mass or a member that is not removable. Empty if no group is removable.
    must_stay: Vec<bool>,
}

impl PresenceVariables {
    pub(super) fn new(structure: &Structure) -> Self {
        let groups: Vec<usize> =
            (0..structure.groups.len()).filter(|&group| structure.groups[group].is_removable).collect();
        let must_stay = if groups.is_empty() { Vec::new() } else { nodes_that_must_stay(structure) };
        Self { groups, must_stay }
    }

    /// Whether a node is in every design.
    pub fn must_stay(&self, node: usize) -> bool {
        self.must_stay.get(node).is_none_or(|&must_stay| must_stay)
    }

    pub(super) fn of_group(&self, group: usize) -> Option<usize> {
        self.groups.binary_search(&group).ok()
    }

    pub(super) fn apply(&self, values: &[f64], structure: &Structure, sizes: &mut [Size]) {
        for (&group, &value) in self.groups.iter().zip(values) {
            if value < 0.5 {
                sizes[group] = Size::Removed;
            } else if !structure.groups[group].is_open() {
                sizes[group] = structure.groups[group].least_size();
            }
        }
    }

    /// Removes the groups at each node that too few members hold, if it may vanish.
    pub(super) fn remove_dangling(&self, structure: &Structure, sizes: &mut [Size]) {
        loop {
            let mut holds: Vec<usize> = structure
                .supports
                .iter()
                .map(|support| support.held.len() + support.other_directions().count())
                .collect();
            for member in structure.members.iter().filter(|member| !sizes[member.group].is_removed()) {
                member.ends.iter().for_each(|&node| holds[node] += 1);
            }
            let is_loose = |&node: &usize| !self.must_stay(node) && holds[node] < structure.truss.dimension();
            let mut has_changed = false;
            for member in structure.members.iter().filter(|member| member.ends.iter().any(is_loose)) {
                has_changed |= !std::mem::replace(&mut sizes[member.group], Size::Removed).is_removed();
            }
            if !has_changed {
                return;
            }
        }
    }
}

fn nodes_that_must_stay(structure: &Structure) -> Vec<bool> {
    let forces = structure.load_cases.iter().flat_map(|case| &case.forces);
    let loaded = forces.filter(|(_, force)| *force != Point::zeros()).map(|&(node, _)| node);
    let lasting = structure.members.iter().filter(|member| !structure.groups[member.group].is_removable);
    let mut must_stay = vec![false; structure.points.len()];
    for node in
        loaded.chain(structure.masses.iter().map(|mass| mass.node)).chain(lasting.flat_map(|member| member.ends))
    {
        must_stay[node] = true;
    }
    must_stay
}

/// Removes the groups that overlap themselves or one that must stay, and so can never be there.
pub(super) fn remove_impossible(structure: &Structure, sizes: &mut [Size]) {
    for &[a, b] in &structure.overlapping_groups {
        for [own, other] in [[a, b], [b, a]] {
            if own == other || !structure.groups[other].is_removable {
                sizes[own] = Size::Removed;
            }
        }
    }
}

/// Of each pair of groups that overlap, removes that with the smaller area.
pub(super) fn remove_smaller_overlapping(structure: &Structure, sizes: &mut [Size]) {
    let area = |group: usize| structure.groups[group].area(sizes[group]);
    let mut pairs = structure.overlapping_groups.clone();
    for pair in &mut pairs {
        pair.sort_by(|&a, &b| area(b).total_cmp(&area(a)));
    }
    // The largest go first, so that no group gives way to one that is then removed itself.
    pairs.sort_by(|a, b| area(b[0]).total_cmp(&area(a[0])));
    for [larger, smaller] in pairs {
        if !sizes[larger].is_removed() {
            sizes[smaller] = Size::Removed;
        }
    }
}
