//! Mends references whose letter case or spaces differ from the name that they mean.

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
        let names: Vec<String> = names.into_iter().collect();
        let mut exact = HashMap::new();
        let mut alike = HashMap::new();
        for (index, name) in names.iter().enumerate() {
            exact.entry(name.clone()).or_insert(index);
            alike.entry(key(name)).and_modify(|only| *only = None).or_insert(Some(index));
        }
        Self { names, exact, alike }
    }

    /// The thing that has this name, or else the only one that has a name like it.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.alike.get(&key(name))?)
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
    let mend_node = |id: &mut Id| {
        let name = id.to_string();
        if let Some(position) = nodes.position(&name).filter(|&position| nodes.names[position] != name) {
            *id = truss.nodes[position].id.clone();
        }
    };

    for member in &mut truss.members {
        member.nodes.iter_mut().for_each(mend_node);
        groups.mend(&mut member.group);
    }
    truss.supports.iter_mut().map(|support| &mut support.node).for_each(mend_node);
    truss.masses.iter_mut().map(|mass| &mut mass.node).for_each(mend_node);
    truss.load_cases.iter_mut().flat_map(|case| &mut case.loads).map(|load| &mut load.node).for_each(mend_node);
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
