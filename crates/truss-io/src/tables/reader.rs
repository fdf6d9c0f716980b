//! Turns rows into the entries of a description, and notes where each came from.

use std::collections::HashMap;

use super::row::{Located, Row, read_rows};
use super::table::Table;
use crate::log::Log;
use crate::places::{Part, Places};
use crate::units::Units;

pub(super) struct Reader {
    pub units: Units,
    pub log: Log,
    pub places: Places,
}

/// The rows that share a name; never none.
pub(super) struct NamedRows<T> {
    pub name: String,
    pub rows: Vec<Located<T>>,
}

impl Reader {
    /// One entry of `part` from each row.
    pub fn entries<T>(&mut self, part: Part, table: &Table, read: impl FnMut(&mut Row<'_>) -> T) -> Vec<T> {
        let (entries, lines) = self.rows(table, read).into_iter().map(|row| (row.entry, row.line)).unzip();
        self.places.add_file(part, &table.path, lines);
        entries
    }

    /// The rows of one entry of `part` for each name that `read` gives, in the order of first mention.
    ///
    /// Letter case, spaces and a final stop do not tell names apart: a slip would halve a combination unnoticed.
    pub fn rows_by_name<T>(
        &mut self,
        part: Part,
        table: &Table,
        read: impl FnMut(&mut Row<'_>) -> (String, T),
    ) -> Vec<NamedRows<T>> {
        let mut gathered: Vec<NamedRows<T>> = Vec::new();
        let mut positions = HashMap::new();
        for Located { entry: (name, entry), line } in self.rows(table, read) {
            let plain_name = name.trim_end_matches('.').to_lowercase().replace(char::is_whitespace, "");
            let position = *positions.entry(plain_name).or_insert(gathered.len());
            if position == gathered.len() {
                gathered.push(NamedRows { name, rows: Vec::new() });
            }
            gathered[position].rows.push(Located { entry, line });
        }
        self.places.add_file(part, &table.path, gathered.iter().map(|named| named.rows[0].line).collect());
        gathered
    }

    fn rows<T>(&mut self, table: &Table, read: impl FnMut(&mut Row<'_>) -> T) -> Vec<Located<T>> {
        let rows = read_rows(table, &self.units, &mut self.log, read);
        if rows.is_empty() {
            self.log.warn(table.place(), "has no rows below its header");
        }
        rows
    }
}
