//! Reads the cells of a row as labels, numbers and flags.

use crate::description::Id;
use crate::diagnostic::{Log, Message, Part, Place};
use crate::tables::cells::{Cell, CellKind, Record, is_ditto, means_all, whole_number, yes_or_no};
use crate::tables::headers::{Content, Heading, NamedUnit, Table};
use crate::units::Units;

/// What printed tables put where there is no value.
const DASHES: [&str; 3] = ["-", "–", "—"];

/// An entry of a table, with its line.
#[derive(Debug)]
pub struct Located<T> {
    /// What the row gave.
    pub entry: T,
    /// The line of the row, counted from 1.
    pub line: usize,
}

/// Makes an entry of each row that has one. Faulty rows are logged and left out.
///
/// With a `part`, the rows are its entries in order, so that a fault can name its entry's path.
pub(crate) fn read_rows<T>(
    table: &Table,
    part: Option<Part>,
    units: &Units,
    log: &mut Log,
    mut read: impl FnMut(&mut Row<'_>) -> Option<T>,
) -> Vec<Located<T>> {
    let is_read = |heading: &&Heading| !matches!(heading.column.content, Content::Unused | Content::Zero(_));
    let has_entry =
        |record: &&Record| table.headings.iter().filter(is_read).any(|heading| record.cell(heading.position).is_some());
    let mut entries = Vec::new();
    for (index, record) in table.records.iter().filter(has_entry).enumerate() {
        let faults_before = log.fault_count();
        let line = table.place().line(record.line);
        let place = part.map_or(line, |part| line.field(part.field()).index(index));
        let entry = read(&mut Row { table, record, place, index, units, log });
        if let Some(entry) = entry.filter(|_| log.fault_count() == faults_before) {
            entries.push(Located { entry, line: record.line });
        }
    }
    entries
}

/// One row. A cell that cannot be read is logged, and gives a stand-in value.
pub(crate) struct Row<'a> {
    pub table: &'a Table,
    record: &'a Record,
    place: Place<'a>,
    /// Counted from 0.
    pub index: usize,
    pub units: &'a Units,
    log: &'a mut Log,
}

/// The label that a cell gives.
pub(crate) fn id_in(cell: &Cell) -> Id {
    match whole_number(&cell.text) {
        Some(number) if cell.kind != CellKind::Literal => Id::Number(number),
        _ => Id::Text(cell.text.clone()),
    }
}

/// The labels of a list, as the names of groups or cases.
pub(crate) fn as_names(ids: Vec<Id>) -> Vec<String> {
    ids.iter().map(Id::to_string).collect()
}

impl<'a> Row<'a> {
    pub fn fault(&mut self, message: impl Into<Message>) {
        self.log.fault(self.place, message);
    }

    pub fn assume(&mut self, sentence: impl Into<String>) {
        self.log.assume(self.table.place(), sentence);
    }

    /// A fault in one cell.
    pub fn fault_in(&mut self, field: &str, message: impl Into<Message>) {
        let heading = self.table.heading(field).map_or(field, |heading| &heading.text);
        self.fault(message.into().after(format_args!("in column {heading:?}, ")));
    }

    fn cell_under(&self, heading: &Heading) -> Option<&'a Cell> {
        let is_dash = |cell: &&Cell| cell.kind == CellKind::Typed && DASHES.contains(&cell.text.as_str());
        self.record.cell(heading.position).filter(|cell| !is_dash(cell))
    }

    pub fn cell(&self, field: &str) -> Option<&'a Cell> {
        self.cell_under(self.table.heading(field)?)
    }

    pub fn has(&self, field: &str) -> bool {
        self.cell(field).is_some()
    }

    fn require(&mut self, field: &str) {
        match self.table.heading(field) {
            None => self.fault(format!("needs a column {field:?}")),
            Some(heading) if !self.has(field) => self.fault(format!("the cell in column {:?} is empty", heading.text)),
            Some(_) => {}
        }
    }

    pub fn text(&mut self, field: &str) -> Option<String> {
        let cell = self.cell(field)?;
        if cell.kind == CellKind::Error {
            self.fault_in(field, format!("the cell holds {}", cell.text));
        } else if cell.kind == CellKind::Typed && is_ditto(&cell.text) {
            self.fault_in(field, Message::hinted("the cell holds a ditto mark", "write out what it stands for"));
        }
        Some(cell.text.clone())
    }

    pub fn required_text(&mut self, field: &str) -> String {
        self.require(field);
        self.text(field).unwrap_or_default()
    }

    pub fn id(&mut self, field: &str) -> Id {
        let text = self.required_text(field);
        self.cell(field).map_or(Id::Text(text), id_in)
    }

    /// The names in a cell: parted by semicolons or commas, or as a JSON list where they hold such marks themselves.
    pub fn list(&mut self, field: &str) -> Option<Vec<Id>> {
        let text = self.text(field)?;
        let cell = self.cell(field)?;
        if cell.kind != CellKind::Typed || whole_number(&text).is_some() {
            return Some(vec![id_in(cell)]);
        }
        let parted =
            || text.split([';', ',']).map(Cell::typed).filter(|cell| !cell.is_empty()).map(|cell| id_in(&cell));
        Some(serde_json::from_str(&text).unwrap_or_else(|_| parted().collect()))
    }

    /// Like [`list`](Self::list), but `None` for a word such as `all`.
    pub fn list_unless_all(&mut self, field: &str) -> Option<Vec<Id>> {
        let is_all = self.cell(field).is_some_and(|cell| cell.kind == CellKind::Typed && means_all(&cell.text));
        self.list(field).filter(|_| !is_all)
    }

    /// A number in the model's units.
    pub fn number(&mut self, field: &str) -> Option<f64> {
        self.number_under(self.table.heading(field)?)
    }

    pub fn number_under(&mut self, heading: &Heading) -> Option<f64> {
        self.number_in(self.cell_under(heading)?, heading)
    }

    /// The number in a cell, or in a part of one, that stands under `heading`.
    pub fn number_in(&mut self, cell: &Cell, heading: &Heading) -> Option<f64> {
        match self.in_model_units(cell, heading) {
            Ok(value) => Some(if heading.is_negated { 0.0 - value } else { value }),
            Err(message) => {
                self.fault(message.after(format_args!("in column {:?}, ", heading.text)));
                None
            }
        }
    }

    /// A unit in the cell overrules that of the heading.
    fn in_model_units(&self, cell: &Cell, heading: &Heading) -> Result<f64, Message> {
        let (value, unit_in_cell) = self.table.decimal_mark.read(cell)?;
        let quantity = match heading.column.content {
            Content::Measure(quantity) => quantity,
            _ if unit_in_cell.is_none() => return Ok(value),
            _ => return Err(format!("{:?} is not a number", cell.text).into()),
        };
        let own = unit_in_cell.map(|name| NamedUnit::known(quantity, name)).transpose();
        let own = own.map_err(|cause| cause.after(format_args!("{:?} is not a number with a unit: ", cell.text)))?;
        let unit = own.as_ref().or(heading.unit.as_ref());
        Ok(unit.map_or(value, |unit| value * (unit.in_si / self.units.in_si(quantity))))
    }

    pub fn required_number(&mut self, field: &str) -> f64 {
        self.require(field);
        self.number(field).unwrap_or_default()
    }

    /// A whole number that is not negative, in any form that a number may have.
    pub fn required_count(&mut self, field: &str) -> usize {
        let text = self.required_text(field);
        match self.cell(field).map(|cell| self.table.decimal_mark.read(cell)) {
            Some(Ok((value, None))) if value >= 0.0 && value.fract() == 0.0 => return value as usize,
            Some(_) => self.fault_in(field, format!("{text:?} must be a whole number")),
            None => {}
        }
        1
    }

    /// Two numbers of which neither means anything without the other.
    pub fn both_or_neither(&mut self, fields: [&str; 2]) -> Option<[f64; 2]> {
        let has_either = fields.iter().any(|field| self.has(field));
        has_either.then(|| fields.map(|field| self.required_number(field)))
    }

    pub fn flag(&mut self, field: &str) -> Option<bool> {
        let text = self.text(field)?;
        let flag = yes_or_no(&text);
        if flag.is_none() {
            self.fault_in(field, format!("{text:?} must be yes or no"));
        }
        flag
    }
}
