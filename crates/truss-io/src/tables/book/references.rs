//! Mends references whose letter case or spaces differ from the name that they mean, or whose group has been split.

use std::cell::LazyCell;

use crate::description::{Description, Id};
use crate::tables::rows::Spellings;

pub(crate) fn mend_references(truss: &mut Description) {
    let nodes = Spellings::of(truss.nodes.iter().map(|node| node.id.to_string()));
    let groups = Spellings::of(truss.groups.iter().map(|group| group.name.clone()));
    let cases = Spellings::of(truss.load_cases.iter().map(|case| case.name.clone()));
    let combinations = Spellings::of(truss.combinations.iter().map(|combination| combination.name.clone()));
    let mend_node = |id: &mut Id| nodes.mend_id(id, |position| &truss.nodes[position].id);

    for member in &mut truss.members {
        member.nodes.iter_mut().for_each(mend_node);
        groups.mend(&mut member.group);
    }
    truss.supports.iter_mut().map(|support| &mut support.node).for_each(mend_node);
    truss.masses.iter_mut().map(|mass| &mut mass.node).for_each(mend_node);
    truss.load_cases.iter_mut().flat_map(|case| &mut case.loads).map(|load| &mut load.node).for_each(mend_node);
    truss.shape.iter_mut().flat_map(|variable| &mut variable.moves).map(|entry| &mut entry.node).for_each(mend_node);
    for name in truss.max_distinct_sizes.iter_mut().flat_map(|cap| cap.groups.iter_mut().flatten()) {
        groups.mend(name);
    }
    let members = LazyCell::new(|| Spellings::of(truss.members.iter().map(|member| member.id.to_string())));
    let mend_member = |id: &mut Id| members.mend_id(id, |position| &truss.members[position].id);
    for case in &mut truss.load_cases {
        case.settlements.iter_mut().map(|settlement| &mut settlement.node).for_each(mend_node);
        case.point_loads.iter_mut().map(|load| &mut load.member).for_each(mend_member);
        case.misfits.iter_mut().map(|misfit| &mut misfit.member).for_each(mend_member);
        let of_loads = case.line_loads.iter_mut().map(|load| (&mut load.members, &mut load.groups));
        let of_temperatures = case.temperatures.iter_mut().map(|change| (&mut change.members, &mut change.groups));
        for (ids, names) in of_loads.chain(of_temperatures) {
            ids.iter_mut().flatten().for_each(mend_member);
            names.iter_mut().flatten().for_each(|name| groups.mend(name));
        }
    }
    for (case, _) in truss.combinations.iter_mut().flat_map(|combination| &mut combination.factors) {
        cases.mend(case);
    }
    let reported = if truss.combinations.is_empty() { &cases } else { &combinations };
    for limit in &mut truss.displacement_limits {
        limit.nodes.iter_mut().flatten().for_each(mend_node);
        for name in limit.combinations.iter_mut().flatten() {
            reported.mend(name);
        }
    }
}

/// The members' own rows may have split a group. `named` has each member's group as its row named it.
pub(crate) fn follow_split_groups(truss: &mut Description, named: Vec<String>) {
    let mut became: Vec<(String, &String)> =
        named.into_iter().zip(truss.members.iter().map(|member| &member.group)).collect();
    became.sort();
    became.dedup();
    let of_cases = truss.load_cases.iter_mut().flat_map(|case| {
        let of_loads = case.line_loads.iter_mut().map(|load| &mut load.groups);
        of_loads.chain(case.temperatures.iter_mut().map(|change| &mut change.groups))
    });
    for groups in of_cases.chain(truss.max_distinct_sizes.iter_mut().map(|cap| &mut cap.groups)).flatten() {
        let listed = Spellings::of(groups.iter().cloned());
        for &(ref named, now) in &became {
            if listed.position(named).is_some() && listed.position(now).is_none() && !groups.contains(now) {
                groups.push(now.clone());
            }
        }
    }
}
