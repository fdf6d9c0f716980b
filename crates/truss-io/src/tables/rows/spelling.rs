//! Finds the name that a reference means, though their letter case or spaces differ.

use std::collections::HashMap;

use crate::description::Id;
use crate::tables::cells::{loose, whole_number};

/// The names of some things.
pub(crate) struct Spellings {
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
    pub fn mend_id<'a>(&self, id: &mut Id, id_at: impl Fn(usize) -> &'a Id) {
        let name = id.to_string();
        if let Some(position) = self.position(&name).filter(|&position| self.names[position] != name) {
            id.clone_from(id_at(position));
        }
    }

    pub fn mend(&self, name: &mut String) {
        if let Some(position) = self.position(name) {
            name.clone_from(&self.names[position]);
        }
    }
}
