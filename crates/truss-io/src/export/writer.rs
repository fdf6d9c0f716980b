//! Builds a table with a row for each entry of a description, column by column.

use trussopt_output::{Cell, Style, Table};

use super::cells::mark_literals;
use crate::point::AXES;
use crate::tables::Kind;
use crate::units::{Quantity, Units};

/// A heading with the unit of its quantity.
pub(super) fn measured(name: &str, quantity: Quantity, units: &Units) -> String {
    format!("{name} ({})", units.name_of(quantity))
}

pub(super) struct Writer<'a, T> {
    entries: &'a [T],
    pub table: Table,
}

impl<'a, T> Writer<'a, T> {
    /// The table gets the line of help of the kind that `name` names.
    pub fn new(name: &str, entries: &'a [T]) -> Self {
        Self { entries, table: Table::named(name, Kind::called(name).map_or("", |kind| kind.help)) }
    }

    pub fn required<C: Into<Cell>>(mut self, heading: impl Into<String>, cell: impl Fn(&'a T) -> C) -> Self {
        let mut cells: Vec<Cell> = self.entries.iter().map(|entry| cell(entry).into()).collect();
        mark_literals(&mut cells);
        self.table.add(heading, Style::Label, cells);
        self
    }

    /// Adds a column unless it would be empty.
    pub fn optional<C: Into<Cell>>(self, heading: impl Into<String>, cell: impl Fn(&'a T) -> Option<C>) -> Self {
        if self.entries.iter().any(|entry| cell(entry).is_some()) { self.required(heading, cell) } else { self }
    }

    /// Adds an optional column of lists. They are not marked as literal, since that would make each a single name.
    pub fn lists(mut self, heading: impl Into<String>, list: impl Fn(&'a T) -> Option<Cell>) -> Self {
        if self.entries.iter().any(|entry| list(entry).is_some()) {
            self.table.add(heading, Style::Label, self.entries.iter().map(list));
        }
        self
    }

    /// Adds an optional column for each axis.
    pub fn vector(mut self, heading: impl Fn(char) -> String, vector: impl Fn(&'a T) -> Option<&'a Vec<f64>>) -> Self {
        for (index, &axis) in AXES.iter().enumerate() {
            self = self.optional(heading(axis), |entry| vector(entry)?.get(index).copied());
        }
        self
    }
}
