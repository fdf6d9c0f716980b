//! A table as CSV.

use super::cell::{Cell, marked_as_literal};
use super::columns::{Audience, Table};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

impl Table {
    /// CSV for a spreadsheet, with numbers at full precision. Text that would run as a formula gets an apostrophe.
    pub fn to_csv(&self) -> String {
        let columns = || self.columns_for(Audience::Programs);
        let mut writer = csv::Writer::from_writer(Vec::new());
        // Writing rows of one length to memory cannot fail.
        let _ = writer.write_record(columns().map(|column| text_field(&column.heading)));
        for row in 0..self.row_count() {
            let _ = writer.write_record(columns().map(|column| field(column.cell(row))));
        }
        let text = String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default();
        // Without a byte-order mark, spreadsheets on Windows misread UTF-8.
        if text.is_ascii() { text } else { format!("\u{feff}{text}") }
    }
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Number(number) if *number != 0.0 && !(1e-6..1e15).contains(&number.abs()) => format!("{number:e}"),
        Cell::Number(number) => number.to_string(),
        Cell::Text(text) => text_field(text),
        Cell::Literal(text) => marked_as_literal(text),
    }
}

fn text_field(text: &str) -> String {
    // An import would take the quotes around such a field for stray ones.
    let seems_misquoted = text.starts_with(',') || (text.contains('\n') && text.contains(','));
    if seems_misquoted || text.starts_with(FORMULA_STARTS) { marked_as_literal(text) } else { text.into() }
}
