//! One table whose columns are known.

use std::path::PathBuf;

use super::column::Content;
use super::header::{Header, spelt_alike};
use super::heading::Heading;
use crate::diagnostic::Place;
use crate::tables::cells::{Cell, DecimalMark, Record};
use crate::units::Quantity;

#[derive(Debug)]
pub(crate) struct Table {
    /// Its kind's name, for sentences that outlive the file.
    pub kind_name: &'static str,
    /// Its sheet's or file's own name.
    pub name: String,
    /// Whether that name is one of a kind's, so that an option would take it for the kind.
    pub is_named_as_a_kind: bool,
    pub path: PathBuf,
    /// What stands above its header, as one plain word.
    pub title: String,
    /// Whether a title or a cell has `°F` in it.
    pub mentions_fahrenheit: bool,
    pub header: Header,
    /// The columns that are known.
    pub headings: Vec<Heading>,
    pub records: Vec<Record>,
    pub decimal_mark: DecimalMark,
}

impl Table {
    pub fn place(&self) -> Place<'_> {
        Place::file(&self.path)
    }

    pub fn header_place(&self) -> Place<'_> {
        self.place().line(self.header.line)
    }

    pub fn heading(&self, field: &str) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.column.field == field)
    }

    /// The option that reads the column at `position` as `field`, and reaches no other.
    pub fn option(&self, position: usize, field: &str) -> String {
        // A shell would change these between quotes, and a colon ends the prefix.
        let is_typable = |text: &str| {
            !text.is_empty() && !text.contains(|letter: char| letter.is_control() || "\"$`\\!#:".contains(letter))
        };
        let may_be_several = matches!(self.kind_name, "loads" | "sections");
        let is_named_apart = may_be_several && is_typable(&self.name) && !self.is_named_as_a_kind;
        let prefix = if is_named_apart { &self.name } else { self.kind_name };
        let text = self.header.text(position);
        let is_unique = self.header.texts.iter().filter(|other| spelt_alike(text, other)).count() == 1;
        let column = if is_unique && is_typable(text) { text.into() } else { format!("#{}", position + 1) };
        format!("--column \"{prefix}:{column}={field}\"")
    }

    /// The cells under a heading that are not empty.
    pub fn cells(&self, heading: &Heading) -> impl Iterator<Item = &Cell> {
        self.cells_at(heading.position)
    }

    pub fn cells_at(&self, position: usize) -> impl Iterator<Item = &Cell> {
        self.records.iter().filter_map(move |record| record.cell(position))
    }

    /// The numbers under a heading that can be read, as they stand.
    pub fn bare_numbers(&self, heading: &Heading) -> impl Iterator<Item = f64> {
        self.cells(heading).filter_map(|cell| self.decimal_mark.value(cell))
    }

    /// Whether a cell under a heading has a number other than 0, without a unit of its own.
    pub fn has_unitless_number(&self, heading: &Heading) -> bool {
        self.cells(heading).any(|cell| matches!(self.decimal_mark.read(cell), Ok((value, None)) if value != 0.0))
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
