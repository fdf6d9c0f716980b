//! Turns rows into the entries of a description, and notes where each came from.

use std::collections::HashMap;

use super::row::{Located, Row, read_rows};
use crate::diagnostic::{Log, Part, Places};
use crate::tables::cells::{CellKind, loose};
use crate::tables::headers::{Content, Table};
use crate::tables::units::assumed_unit;
use crate::units::{Quantity, Units};

pub(crate) struct Reader {
    pub units: Units,
    pub log: Log,
    pub places: Places,
    /// Whether the tables are an export, which leaves out only what the model does not have.
    pub is_export: bool,
    /// Whether some member has the usual steel for want of any other.
    pub is_steel_assumed: bool,
}

/// The rows that share a name; never none.
pub(crate) struct NamedRows<T> {
    pub name: String,
    pub rows: Vec<Located<T>>,
}

/// The name by which a row belongs to an entry.
pub(crate) struct Name {
    text: String,
    is_literal: bool,
}

impl Name {
    pub fn in_column(row: &mut Row<'_>, field: &str) -> Self {
        let is_literal = row.cell(field).is_some_and(|cell| cell.kind == CellKind::Literal);
        Self { text: row.required_text(field), is_literal }
    }

    pub fn fixed(text: &str) -> Self {
        Self { text: text.into(), is_literal: true }
    }
}

impl Reader {
    /// One entry of `part` from each row.
    pub fn entries<T>(&mut self, part: Part, table: &Table, read: impl FnMut(&mut Row<'_>) -> T) -> Vec<T> {
        self.located_entries(part, table, read).into_iter().map(|row| row.entry).collect()
    }

    /// Like [`entries`](Self::entries), with the line of each.
    pub fn located_entries<T>(
        &mut self,
        part: Part,
        table: &Table,
        mut read: impl FnMut(&mut Row<'_>) -> T,
    ) -> Vec<Located<T>> {
        self.warn_if_empty(table);
        let rows = read_rows(table, Some(part), &self.units, &mut self.log, |row| Some(read(row)));
        self.places.add_file(part, &table.path, rows.iter().map(|row| row.line));
        rows
    }

    /// Notes the lines of the next entries of `part`.
    pub fn note<T>(&mut self, part: Part, table: &Table, rows: Vec<Located<T>>) -> Vec<T> {
        self.places.add_file(part, &table.path, rows.iter().map(|row| row.line));
        rows.into_iter().map(|row| row.entry).collect()
    }

    /// The rows of one entry of `part` for each name that `read` gives, in the order of first mention.
    ///
    /// Letter case, spaces and a final stop do not tell names apart: a slip would halve a combination unnoticed.
    pub fn rows_by_name<T>(
        &mut self,
        part: Part,
        table: &Table,
        read: impl FnMut(&mut Row<'_>) -> Option<(Name, T)>,
    ) -> Vec<NamedRows<T>> {
        let mut gathered: Vec<NamedRows<T>> = Vec::new();
        let mut positions = HashMap::new();
        for Located { entry: (name, entry), line } in self.rows(table, read) {
            let key = if name.is_literal { name.text.clone() } else { loose(&name.text) };
            let position = *positions.entry(key).or_insert(gathered.len());
            if position == gathered.len() {
                gathered.push(NamedRows { name: name.text, rows: Vec::new() });
            }
            gathered[position].rows.push(Located { entry, line });
        }
        self.places.add_file(part, &table.path, gathered.iter().map(|named| named.rows[0].line));
        gathered
    }

    /// Says so if a column of one of these quantities has numbers without a unit.
    pub fn note_missing_unit(&mut self, table: &Table, quantities: &[Quantity]) {
        for heading in table.headings.iter().filter(|heading| heading.unit.is_none()) {
            if let Content::Measure(quantity) = heading.column.content
                && quantities.contains(&quantity)
                && table.has_unitless_number(heading)
            {
                self.log.assume(table.place(), assumed_unit(table, heading, &self.units.name_of(quantity)));
            }
        }
    }

    /// What `read` makes of each row, where a row need not be one entry. The caller notes their lines.
    pub fn rows<T>(&mut self, table: &Table, read: impl FnMut(&mut Row<'_>) -> Option<T>) -> Vec<Located<T>> {
        self.warn_if_empty(table);
        read_rows(table, None, &self.units, &mut self.log, read)
    }

    fn warn_if_empty(&mut self, table: &Table) {
        if table.records.is_empty() && !self.is_export {
            self.log.warn(table.place(), "has no rows below its header");
        }
    }
}
