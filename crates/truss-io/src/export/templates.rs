//! Tables for users to fill in.

use trussopt_output::{Cell, Table};

use crate::tables::{Body, Kind, Sheet};

/// Tables from their names and their clean CSV. One of no known kind is a catalogue.
pub fn tables_from_csv(files: &[(&str, &str)]) -> Vec<Table> {
    let cell = |text: String| {
        if text.is_empty() { Cell::Empty } else { text.parse().map_or(Cell::Text(text), Cell::Number) }
    };
    let table = |&(name, text): &(&str, &str)| {
        let sheet = Sheet { path: name.into(), body: Body::Text(text.into()) };
        let mut rows = sheet.records(Some(b',')).map(|record| record.cells.into_iter().map(|cell| cell.text));
        let help = Kind::called(name).or(Kind::called("sections")).map_or("", |kind| kind.help);
        let mut table = Table { name: name.into(), help: help.into(), ..Table::new(rows.next().into_iter().flatten()) };
        rows.for_each(|row| table.push(row.map(cell)));
        table
    };
    files.iter().map(table).collect()
}
