//! Each member in each size that it may take, as a joint sees it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use steel_checks::Lengths;
use steel_checks::joint::Tube;

use crate::group::Group;
use crate::structure::{Member, Structure};

/// The most entries in all tables, which take about 70 MB. Any other is worked out each time.
const MOST_TABLED: usize = 400_000;

#[derive(Debug)]
pub(super) struct Tubes {
    tables: Vec<Table>,
    /// Members of one group and length share a table.
    table_of_member: Vec<usize>,
}

#[derive(Debug)]
struct Table {
    group: Arc<Group>,
    lengths: Lengths,
    /// By choice, and made when first needed, since each new shape has new lengths. It is `None` for a size that is no
    /// hollow section under EN 1993. The list is empty if there is no room for it.
    tubes: Vec<OnceLock<Option<Tube>>>,
}

impl Table {
    #[inline]
    fn get(&self, choice: usize) -> Option<Tube> {
        let make = || self.group.checks.tube(self.group.choices().get(choice)?.section.as_ref()?, self.lengths);
        self.tubes.get(choice).map_or_else(make, |tube| *tube.get_or_init(make))
    }
}

impl Tubes {
    /// A space truss gets none, since none of its joints is checked.
    pub fn new(structure: &Structure) -> Self {
        let groups: Vec<Arc<Group>> = structure.groups.iter().cloned().map(Arc::new).collect();
        let mut tables = Vec::new();
        let mut known = HashMap::default();
        let mut entries = 0;
        let mut table_of = |member: &Member| {
            let key = (member.group, member.length.to_bits(), member.lateral_length.to_bits());
            *known.entry(key).or_insert_with(|| {
                let group = groups[member.group].clone();
                entries += group.choices().len();
                let tubes = vec![OnceLock::new(); if entries <= MOST_TABLED { group.choices().len() } else { 0 }];
                tables.push(Table { group, lengths: member.lengths(), tubes });
                tables.len() - 1
            })
        };
        let members = structure.members.iter().filter(|_| structure.truss.dimension() == 2);
        let table_of_member = members.map(&mut table_of).collect();
        Self { tables, table_of_member }
    }

    #[inline]
    pub fn get(&self, member: usize, choice: usize) -> Option<Tube> {
        self.tables[self.table_of_member[member]].get(choice)
    }

    pub fn choices(&self, member: usize) -> Range<usize> {
        0..self.tables[self.table_of_member[member]].group.choices().len()
    }
}
