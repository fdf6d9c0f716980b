//! One table: its separator, its header and its rows of text.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::column::{Column, Content, Heading, match_headings};
use super::number::DecimalMark;
use crate::fault::Error;
use crate::log::{Log, Place};
use crate::text::read_text;
use crate::units::Quantity;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many rows of titles and notes may stand above the header.
const HEADER_WITHIN: usize = 50;
const MOST_ROWS: usize = 1_000_000;

#[derive(Debug)]
pub(super) struct Table {
    pub path: PathBuf,
    headings: Vec<Heading>,
    pub records: Vec<Record>,
    pub decimal_mark: DecimalMark,
}

/// A row that is not blank.
#[derive(Debug)]
pub(super) struct Record {
    pub line: usize,
    cells: Vec<String>,
}

impl Record {
    /// Its cell under `heading`, unless that is empty.
    pub fn cell(&self, heading: &Heading) -> Option<&str> {
        self.cells.get(heading.position).map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// The number of cells up to the last that is not empty.
    fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

impl Table {
    pub fn read(path: &Path, columns: &[Column], log: &mut Log) -> Result<Self, Error> {
        let text = read_text(path)?;
        let file = Place::file(path);
        let (separator, header) =
            find_header(&text, columns).ok_or_else(|| file.error("is empty, but a table was expected"))?;
        require_columns(&header.cells, columns, file.line(header.line))?;
        let headings = match_headings(&header.cells, columns, file.line(header.line), log);

        // A header may be repeated on each printed page.
        let body = records(&text, separator).filter(|record| record.line > header.line && record.cells != header.cells);
        let records: Vec<Record> = body.take(MOST_ROWS + 1).collect();
        if records.len() > MOST_ROWS {
            return Err(file.error(format!("has more rows than the limit of {MOST_ROWS}")));
        }
        for record in records.iter().filter(|record| record.width() > header.width()) {
            let message = "has more cells than the header; between commas, a decimal comma needs quotes";
            log.fault(file.line(record.line), message);
        }

        let numeric = headings.iter().filter(|heading| heading.column.content != Content::Text);
        let numbers = numeric.flat_map(|heading| records.iter().filter_map(|record| record.cell(heading)));
        let decimal_mark = DecimalMark::of(numbers, separator);
        Ok(Self { path: path.into(), headings, records, decimal_mark })
    }

    pub fn place(&self) -> Place<'_> {
        Place::file(&self.path)
    }

    pub fn heading(&self, column: &str) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.column.name() == column)
    }

    /// The first unit that a heading gives for `quantity`.
    pub fn unit(&self, quantity: Quantity) -> Option<&str> {
        let mut headings = self.headings.iter().filter(|heading| heading.column.content == Content::Measure(quantity));
        headings.find_map(|heading| heading.unit.as_ref()).map(|unit| unit.name.as_str())
    }

    /// Whether any row has a value in the column.
    pub fn has_values_in(&self, column: &str) -> bool {
        self.heading(column).is_some_and(|heading| self.records.iter().any(|record| record.cell(heading).is_some()))
    }
}

/// The separator, and the earliest row, with which the most columns are named.
fn find_header(text: &str, columns: &[Column]) -> Option<(u8, Record)> {
    let candidates = SEPARATORS
        .into_iter()
        .flat_map(|separator| records(text, separator).take(HEADER_WITHIN).map(move |record| (separator, record)));
    candidates.min_by_key(|(_, record)| {
        let named = columns.iter().filter(|column| column.is_in(&record.cells)).count();
        (Reverse(named), record.line)
    })
}

fn require_columns(header: &[String], columns: &[Column], place: Place<'_>) -> Result<(), Error> {
    let missing = columns.iter().filter(|column| column.is_required && !column.is_in(header));
    let missing: Vec<_> = missing.map(Column::name).collect();
    if missing.is_empty() {
        return Ok(());
    }
    Err(place.error(format!("the header needs the columns {}, but has {:.200}", missing.join(", "), header.join(", "))))
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let records = reader.into_records().flatten().map(|record| {
        // A record's position is where the one before it ended, ahead of any empty lines.
        let (line, byte) = record.position().map_or((1, 0), |position| (position.line(), position.byte()));
        let empty_lines = text.as_bytes()[byte as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        Record { line: line as usize + empty_lines, cells: record.iter().map(clean).collect() }
    });
    records.filter(|record| record.width() > 0)
}

fn clean(cell: &str) -> String {
    let cell = cell.trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}'));
    // Quotes are left on after a space, and in the form ="007" that protects leading zeros.
    let quoted = cell.strip_prefix("=\"").or(cell.strip_prefix('"')).and_then(|cell| cell.strip_suffix('"'));
    quoted.unwrap_or(cell).into()
}
