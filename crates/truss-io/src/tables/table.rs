//! One table whose columns are known.

use std::path::PathBuf;

use super::column::Content;
use super::heading::Heading;
use super::number::DecimalMark;
use super::sheet::{Cell, Record};
use crate::log::Place;
use crate::units::Quantity;

#[derive(Debug)]
pub(super) struct Table {
    /// Its kind's name, for sentences that outlive the file.
    pub what: &'static str,
    /// Its sheet's or file's own name.
    pub name: String,
    pub path: PathBuf,
    /// What stands above its header, as one plain word.
    pub title: String,
    /// Whether a title or a cell has `°F` in it.
    pub mentions_fahrenheit: bool,
    pub header_line: usize,
    pub headings: Vec<Heading>,
    pub records: Vec<Record>,
    pub decimal_mark: DecimalMark,
}

impl Table {
    pub fn place(&self) -> Place<'_> {
        Place::file(&self.path)
    }

    pub fn header_place(&self) -> Place<'_> {
        self.place().line(self.header_line)
    }

    pub fn heading(&self, field: &str) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.column.field == field)
    }

    /// The cells under a heading that are not empty.
    pub fn cells(&self, heading: &Heading) -> impl Iterator<Item = &Cell> {
        let position = heading.position;
        self.records.iter().filter_map(move |record| record.cell(position))
    }

    /// The numbers under a heading that can be read, as they stand.
    pub fn bare_numbers(&self, heading: &Heading) -> impl Iterator<Item = f64> {
        self.cells(heading).filter_map(|cell| self.decimal_mark.read(cell).ok()).map(|(value, _)| value)
    }

    /// The first unit that a heading gives for `quantity`.
    pub fn unit(&self, quantity: Quantity) -> Option<&str> {
        let mut headings = self.headings.iter().filter(|heading| heading.column.content == Content::Measure(quantity));
        headings.find_map(|heading| heading.unit.as_ref()).map(|unit| unit.name.as_str())
    }

    /// Whether any row has a value in the column.
    pub fn has_values_in(&self, field: &str) -> bool {
        self.heading(field).is_some_and(|heading| self.cells(heading).next().is_some())
    }

    pub fn has_values_in_any(&self, fields: &[&str]) -> bool {
        fields.iter().any(|field| self.has_values_in(field))
    }

    /// Whether it is another copy of the same sheet.
    pub fn has_same_rows_as(&self, other: &Self) -> bool {
        self.records.iter().map(|record| &record.cells).eq(other.records.iter().map(|record| &record.cells))
    }
}
