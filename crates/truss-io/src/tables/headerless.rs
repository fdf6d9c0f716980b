//! Gives headings to a table that has none, where only one reading of its columns makes sense.

use super::header::{HEADER_WITHIN, Header};
use super::number::is_numeric;
use super::sheet::{Cell, MOST_ROWS, Record, Sheet};
use super::words::whole_number;

/// The fields of a table's columns, from its cells.
pub(super) type Reading = fn(&Columns<'_>) -> Option<&'static [&'static str]>;

/// The cells of a table, all of whose rows have as many.
pub(super) struct Columns<'a> {
    rows: &'a [Record],
    /// Of the truss, once the nodes have been read.
    pub dimension: usize,
}

impl Columns<'_> {
    pub fn count(&self) -> usize {
        self.rows[0].cells.len()
    }

    pub fn all(&self, column: usize, test: impl Fn(&Cell) -> bool) -> bool {
        self.rows.iter().all(|row| test(&row.cells[column]))
    }

    pub fn are_numbers_from(&self, first: usize) -> bool {
        (first..self.count()).all(|column| self.all(column, is_numeric))
    }

    pub fn is_words(&self, column: usize) -> bool {
        self.all(column, |cell| !is_numeric(cell))
    }

    pub fn is_within(&self, column: usize, range: std::ops::RangeInclusive<i64>) -> bool {
        self.all(column, |cell| whole_number(&cell.text).is_some_and(|number| range.contains(&number)))
    }

    /// Whether the first column counts the rows, from 0 or 1.
    pub fn starts_with_count(&self) -> bool {
        let counts_from =
            |first| self.rows.iter().zip(first..).all(|(row, count)| whole_number(row.text(0)) == Some(count));
        counts_from(0) || counts_from(1)
    }

    /// Whether the first column cannot be ids: a number in it is not whole, or comes twice.
    pub fn starts_without_ids(&self) -> bool {
        let mut seen = std::collections::HashSet::new();
        !self.rows.iter().all(|row| whole_number(row.text(0)).is_some_and(|number| seen.insert(number)))
    }
}

/// A header above the first row of several cells, with empty headings.
pub(super) fn blank_header(sheet: &Sheet) -> Option<Header> {
    sheet.separators().into_iter().find_map(|separator| {
        let mut titles: Vec<Record> = sheet.records(separator).take(HEADER_WITHIN).collect();
        let first = titles.iter().position(|row| row.cells.len() > 1).or((separator != Some(b',')).then_some(0))?;
        let width = titles[first..].iter().map(|row| row.cells.len()).max()?;
        let line = titles[first].line;
        titles.truncate(first);
        Some(Header { separator, line, last_line: line - 1, texts: vec![String::new(); width], known: 0, titles })
    })
}

pub(super) fn fields(
    sheet: &Sheet,
    header: &Header,
    reading: Reading,
    dimension: usize,
) -> Option<&'static [&'static str]> {
    let rows: Vec<Record> = sheet.records(header.separator).skip(header.titles.len()).take(MOST_ROWS).collect();
    let is_full = |row: &Record| row.filled().count() == header.texts.len() && row.cells.len() == header.texts.len();
    if rows.is_empty() || !rows.iter().all(is_full) {
        return None;
    }
    reading(&Columns { rows: &rows, dimension })
}
