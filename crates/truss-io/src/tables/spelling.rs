//! Mends references whose letter case or spaces differ from the name that they mean, or whose group has been split.

use std::cell::LazyCell;
use std::collections::HashMap;

use super::words::{loose, whole_number};
use crate::description::{Description, Id};

/// The names of some things.
pub(super) struct Spellings {
    names: Vec<String>,
    exact: HashMap<String, usize>,
    /// `None` where several names are alike.
    alike: HashMap<String, Option<usize>>,
}

fn key(name: &str) -> String {
    let name = loose(name);
    whole_number(&name).map_or(name, |number| number.to_string())
}

impl Spellings {
    pub fn of(names: impl IntoIterator<Item = String>) -> Self {
        let mut spellings = Self { names: Vec::new(), exact: HashMap::new(), alike: HashMap::new() };
        names.into_iter().for_each(|name| spellings.push(name));
        spellings
    }

    pub fn push(&mut self, name: String) {
        let index = self.names.len();
        self.exact.entry(name.clone()).or_insert(index);
        self.alike.entry(key(&name)).and_modify(|only| *only = None).or_insert(Some(index));
        self.names.push(name);
    }

    /// The thing that has this name, or else the only one that has a name like it.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.alike.get(&key(name))?)
    }

    /// `id_at` gives the id of the thing at a position.
    fn mend_id<'a>(&self, id: &mut Id, id_at: impl Fn(usize) -> &'a Id) {
        let name = id.to_string();
        if let Some(position) = self.position(&name).filter(|&position| self.names[position] != name) {
            id.clone_from(id_at(position));
        }
    }

    fn mend(&self, name: &mut String) {
        if let Some(position) = self.position(name) {
            name.clone_from(&self.names[position]);
        }
    }
}

pub(super) fn mend_references(truss: &mut Description) {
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
pub(super) fn follow_split_groups(truss: &mut Description, named: Vec<String>) {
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
