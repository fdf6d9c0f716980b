//! One variable for each removable group: 1 if it is wanted, and 0 if not.
//!
//! Few random choices of groups stand, so a choice is mended: of groups that overlap only the largest stays, and members
//! that would only dangle go.

use truss_io::Description;

use crate::group::Size;
use crate::structure::Structure;

#[derive(Debug)]
pub(crate) struct PresenceVariables {
    /// The group of each variable, in ascending order.
    pub groups: Vec<usize>,
}

impl PresenceVariables {
    pub(super) fn new(structure: &Structure) -> Self {
        Self { groups: (0..structure.groups.len()).filter(|&group| structure.groups[group].is_removable).collect() }
    }

    pub(super) fn of_group(&self, group: usize) -> Option<usize> {
        self.groups.binary_search(&group).ok()
    }

    pub(super) fn apply(&self, values: &[f64], structure: &Structure, sizes: &mut [Size]) {
        for (&group, &value) in self.groups.iter().zip(values) {
            if value < 0.5 {
                sizes[group] = Size::REMOVED;
            } else if !structure.groups[group].is_open() {
                sizes[group] = structure.groups[group].least_size();
            }
        }
    }
}

/// Removes the groups that overlap themselves or one that must stay, and so can never be there.
pub(super) fn remove_impossible(structure: &Structure, sizes: &mut [Size]) {
    for &[a, b] in &structure.overlapping_groups {
        for [own, other] in [[a, b], [b, a]] {
            if own == other || !structure.groups[other].is_removable {
                sizes[own] = Size::REMOVED;
            }
        }
    }
}

pub(super) fn remove_smaller_rivals(structure: &Structure, sizes: &mut [Size]) {
    let mut pairs = structure.overlapping_groups.clone();
    for pair in &mut pairs {
        pair.sort_by(|&a, &b| sizes[b].area.total_cmp(&sizes[a].area));
    }
    // The largest go first, so that no group gives way to one that is then removed itself.
    pairs.sort_by(|a, b| sizes[b[0]].area.total_cmp(&sizes[a[0]].area));
    for [larger, smaller] in pairs {
        if !sizes[larger].is_removed() {
            sizes[smaller] = Size::REMOVED;
        }
    }
}

/// Removes the groups at each node that too few members hold, if it may vanish.
pub(super) fn remove_dangling(structure: &Structure, must_stay: &[bool], sizes: &mut [Size]) {
    loop {
        let mut holds: Vec<usize> =
            structure.supports.iter().map(|support| support.held.len() + support.other_directions().count()).collect();
        for member in structure.members.iter().filter(|member| !sizes[member.group].is_removed()) {
            member.ends.iter().for_each(|&node| holds[node] += 1);
        }
        let is_loose = |&node: &usize| !must_stay[node] && holds[node] < structure.truss.dimension();
        let mut has_changed = false;
        for member in structure.members.iter().filter(|member| member.ends.iter().any(is_loose)) {
            has_changed |= !std::mem::replace(&mut sizes[member.group], Size::REMOVED).is_removed();
        }
        if !has_changed {
            return;
        }
    }
}

/// Whether each node has a load, a mass, or a member that is not removable.
pub(crate) fn nodes_that_must_stay(description: &Description, structure: &Structure) -> Vec<bool> {
    let loads = description.load_cases.iter().flat_map(|case| &case.loads);
    let loaded = loads.filter(|load| load.force.iter().any(|&part| part != 0.0)).map(|load| &load.node);
    let named: foldhash::HashSet<String> =
        loaded.chain(description.masses.iter().map(|mass| &mass.node)).map(ToString::to_string).collect();
    let mut must_stay: Vec<bool> = description.nodes.iter().map(|node| named.contains(&node.id.to_string())).collect();
    for member in structure.members.iter().filter(|member| !structure.groups[member.group].is_removable) {
        member.ends.iter().for_each(|&node| must_stay[node] = true);
    }
    must_stay
}
