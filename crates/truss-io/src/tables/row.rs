//! Reads the cells of a row as labels, numbers and flags.

use super::column::Content;
use super::table::{Record, Table};
use crate::description::Id;
use crate::log::Log;
use crate::units::Units;

/// What a row gave, and its line.
#[derive(Debug)]
#[doc(hidden)]
pub struct Located<T> {
    pub entry: T,
    pub line: usize,
}

/// Makes an entry of each row. Faulty rows are logged and left out.
pub(super) fn read_rows<T>(
    table: &Table,
    units: &Units,
    log: &mut Log,
    mut read: impl FnMut(&mut Row<'_>) -> T,
) -> Vec<Located<T>> {
    let mut entries = Vec::new();
    for record in &table.records {
        let faults_before = log.fault_count();
        let entry = read(&mut Row { table, record, units, log });
        if log.fault_count() == faults_before {
            entries.push(Located { entry, line: record.line });
        }
    }
    entries
}

/// One row. A cell that cannot be read is logged, and gives a stand-in value.
pub(super) struct Row<'a> {
    table: &'a Table,
    record: &'a Record,
    units: &'a Units,
    log: &'a mut Log,
}

impl<'a> Row<'a> {
    pub fn fault(&mut self, message: impl Into<String>) {
        self.log.fault(self.table.place().line(self.record.line), message);
    }

    fn cell(&self, column: &str) -> Option<&'a str> {
        self.record.cell(self.table.heading(column)?)
    }

    pub fn has(&self, column: &str) -> bool {
        self.cell(column).is_some()
    }

    fn require(&mut self, column: &str) {
        if !self.has(column) {
            self.fault(format!("the cell in column {column:?} is empty"));
        }
    }

    pub fn text(&self, column: &str) -> Option<String> {
        self.cell(column).map(String::from)
    }

    pub fn required_text(&mut self, column: &str) -> String {
        self.require(column);
        self.text(column).unwrap_or_default()
    }

    /// A whole number stays one even where the cell's format has added decimals.
    pub fn id(&mut self, column: &str) -> Id {
        let text = self.required_text(column);
        let digits = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros)).unwrap_or(&text);
        match digits.parse::<i64>() {
            Ok(number) if number.to_string() == digits => Id::Number(number),
            _ => Id::Text(text),
        }
    }

    /// A number in the model's units.
    pub fn number(&mut self, column: &str) -> Option<f64> {
        let heading = self.table.heading(column)?;
        let value = match self.table.decimal_mark.parse(self.record.cell(heading)?) {
            Ok(value) => value,
            Err(cause) => {
                self.fault(format!("in column {column:?}, {cause}"));
                return None;
            }
        };
        match (heading.column.content, &heading.unit) {
            (Content::Measure(quantity), Some(unit)) => Some(value * (unit.in_si / self.units.in_si(quantity))),
            _ => Some(value),
        }
    }

    pub fn required_number(&mut self, column: &str) -> f64 {
        self.require(column);
        self.number(column).unwrap_or_default()
    }

    /// Two numbers of which neither means anything without the other.
    pub fn both_or_neither(&mut self, columns: [&str; 2]) -> Option<[f64; 2]> {
        let has_either = columns.iter().any(|column| self.has(column));
        has_either.then(|| columns.map(|column| self.required_number(column)))
    }

    pub fn flag(&mut self, column: &str) -> Option<bool> {
        let cell = self.cell(column)?;
        match cell.to_lowercase().as_str() {
            "yes" | "y" | "true" | "1" | "x" => Some(true),
            "no" | "n" | "false" | "0" => Some(false),
            _ => {
                self.fault(format!("in column {column:?}, {cell:?} must be yes or no"));
                None
            }
        }
    }
}
