//! The description of what is left of a model in one design.

use foldhash::HashSet;
use truss_io::{Description, Id, LateralRestraints};

use crate::model::ModelParts;
use crate::variant::Layout;

/// The description in a shape and layout: without the members of removed groups, the nodes that are not kept, and all
/// that refers to those. The removed groups themselves stay, as they do in the layout's variants.
pub(super) fn remainder(model: &ModelParts, layout: &Layout, shape: &[f64]) -> Description {
    let (structure, kept) = (model.structure(), &layout.kept);
    let (mut truss, removed) = (model.description.clone(), &kept.removed);
    let gone_nodes = extract(&mut truss.nodes, |node| kept.nodes[node].is_none(), |node| &node.id);
    let gone_members = extract(&mut truss.members, |member| kept.members[member].is_none(), |member| &member.id);
    for (node, point) in truss.nodes.iter_mut().zip(layout.points(shape)) {
        node.at = point.as_slice()[..node.at.len()].to_vec();
    }
    let gone_groups: HashSet<&String> = structure
        .groups
        .iter()
        .zip(removed)
        .filter(|(_, is_removed)| **is_removed)
        .map(|(group, _)| &group.name)
        .collect();
    let is_node = |id: &Id| !gone_nodes.contains(&id.to_string());
    let is_member = |id: &Id| !gone_members.contains(&id.to_string());

    truss.supports.retain(|support| is_node(&support.node));
    if let Some(LateralRestraints::Nodes(nodes)) = &mut truss.lateral_restraints {
        nodes.retain(is_node);
    }
    truss.shape.iter_mut().for_each(|variable| variable.moves.retain(|entry| is_node(&entry.node)));
    truss.displacement_limits.retain_mut(|limit| limit.nodes.is_none() || narrow(&mut limit.nodes, is_node));
    for case in &mut truss.load_cases {
        case.loads.retain(|load| is_node(&load.node));
        case.settlements.retain(|settlement| is_node(&settlement.node));
        case.misfits.retain(|misfit| is_member(&misfit.member));
        let is_left = |members: &mut Option<Vec<Id>>, groups: &mut Option<Vec<String>>| {
            let is_on_all = members.is_none() && groups.is_none();
            is_on_all | narrow(members, is_member) | narrow(groups, |name| !gone_groups.contains(name))
        };
        case.temperatures.retain_mut(|change| is_left(&mut change.members, &mut change.groups));
        case.line_loads.retain_mut(|load| is_left(&mut load.members, &mut load.groups));
    }
    truss
}

/// Takes out the entries at some indices, and returns their labels.
fn extract<T>(entries: &mut Vec<T>, is_gone: impl Fn(usize) -> bool, id: impl Fn(&T) -> &Id) -> HashSet<String> {
    let mut indices = 0..;
    let gone = entries.extract_if(.., |_| indices.next().is_some_and(&is_gone));
    gone.map(|entry| id(&entry).to_string()).collect()
}

/// Says whether anything is left of a list, which is otherwise taken away.
fn narrow<T>(list: &mut Option<Vec<T>>, is_kept: impl Fn(&T) -> bool) -> bool {
    list.iter_mut().for_each(|list| list.retain(&is_kept));
    list.take_if(|list| list.is_empty());
    list.is_some()
}
