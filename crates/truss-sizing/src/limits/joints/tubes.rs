//! Each member in each size that it may take, as a joint sees it.

use foldhash::HashMap;
use steel_checks::joint::Tube;

use crate::structure::{Member, Structure};

#[derive(Debug)]
pub(super) struct Tubes {
    /// By choice. It is `None` for a size that is no hollow section under EN 1993.
    tables: Vec<Vec<Option<Tube>>>,
    /// Members of one group and length share a table.
    table_of_member: Vec<usize>,
}

impl Tubes {
    /// A space truss gets none, since none of its joints is checked.
    pub fn new(structure: &Structure) -> Self {
        let mut tables = Vec::new();
        let mut known = HashMap::default();
        let mut table_of = |member: &Member| {
            let key = (member.group, member.length.to_bits(), member.lateral_length.to_bits());
            *known.entry(key).or_insert_with(|| {
                let group = &structure.groups[member.group];
                let sections = group.choices().iter().map(|choice| choice.section.as_ref());
                tables.push(sections.map(|section| group.checks.tube(section?, member.lengths())).collect());
                tables.len() - 1
            })
        };
        let members = structure.members.iter().filter(|_| structure.truss.dimension() == 2);
        let table_of_member = members.map(&mut table_of).collect();
        Self { tables, table_of_member }
    }

    #[inline]
    pub fn get(&self, member: usize, choice: usize) -> Option<&Tube> {
        self.tables[self.table_of_member[member]].get(choice)?.as_ref()
    }

    pub fn all(&self, member: usize) -> impl Iterator<Item = &Tube> + Clone {
        self.tables[self.table_of_member[member]].iter().flatten()
    }
}
