//! Tables as CSV.

use super::{OutputTable, Value, marked_as_literal};
use crate::tables::{Body, Kind, Sheet};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub fn to_csv(table: &OutputTable) -> String {
    let header: Vec<Value> = table.header.iter().map(Value::from).collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in [&header].into_iter().chain(&table.rows) {
        let cells = (0..header.len()).map(|column| row.get(column).map(field).unwrap_or_default());
        // Rows of one length cannot fail to be written to memory.
        let _ = writer.write_record(cells);
    }
    let text = String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default();
    // Without the mark, spreadsheets on Windows misread UTF-8.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

fn field(value: &Value) -> String {
    match value {
        Value::Empty => String::new(),
        Value::Number(number) if *number != 0.0 && !(1e-6..1e15).contains(&number.abs()) => format!("{number:e}"),
        Value::Number(number) => number.to_string(),
        // An import would take the quotes around these for stray ones.
        Value::Text(text) if text.starts_with(',') || (text.contains('\n') && text.contains(',')) => {
            marked_as_literal(text)
        }
        Value::Text(text) if !text.starts_with(FORMULA_STARTS) => text.clone(),
        Value::Text(text) | Value::Literal(text) => marked_as_literal(text),
    }
}

/// Tables from their names and their clean CSV. One of no known kind is a catalogue.
pub fn tables_from_csv(files: &[(&str, &str)]) -> Vec<OutputTable> {
    let table = |&(name, text): &(&str, &str)| {
        let sheet = Sheet { path: name.into(), body: Body::Text(text.into()) };
        let mut rows = sheet.records(Some(b',')).map(|record| record.cells.into_iter().map(|cell| cell.text));
        let header: Vec<String> = rows.next().into_iter().flatten().collect();
        let value = |text: String| {
            if text.is_empty() { Value::Empty } else { text.parse().map_or(Value::Text(text), Value::Number) }
        };
        let help = Kind::called(name).or(Kind::called("sections")).map_or("", |kind| kind.help);
        OutputTable::new(name, header, rows.map(|row| row.map(value).collect()).collect()).with_help(help)
    };
    files.iter().map(table).collect()
}

/// A table that holds only numbers, as CSV. A row may be shorter than the header.
pub(crate) fn numbers_as_csv(name: &str, header: Vec<String>, rows: impl Iterator<Item = Vec<f64>>) -> String {
    to_csv(&OutputTable::new(name, header, rows.map(|row| row.into_iter().map(Value::Number).collect()).collect()))
}
