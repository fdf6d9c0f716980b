//! Tables saved as text.

use std::cmp::Reverse;

use super::sheet::{Cell, MOST_COLUMNS, Record};

/// A comma is also a decimal mark, so it loses a tie.
const SEPARATORS: [u8; 4] = *b"\t;|,";
const SPACES: u8 = b' ';
const ROWS_SAMPLED: usize = 100;

/// Those that part some rows, with the one that parts most first.
pub(super) fn separators(text: &str) -> Vec<u8> {
    let rows_parted = |separator| records(text, separator).take(ROWS_SAMPLED).filter(|row| row.cells.len() > 1).count();
    let mut found: Vec<_> = SEPARATORS.iter().map(|&separator| (separator, rows_parted(separator))).collect();
    found.retain(|&(_, rows)| rows > 0);
    found.sort_by_key(|&(_, rows)| Reverse(rows));
    let mut separators: Vec<u8> = found.into_iter().map(|(separator, _)| separator).collect();
    if separators.is_empty() {
        separators.extend([b',', SPACES]);
    }
    separators
}

pub(super) fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let records = reader.into_records().flatten().filter_map(move |record| {
        // A record's position is where the one before it ended, ahead of any empty lines.
        let (line, byte) = record.position().map_or((1, 0), |position| (position.line(), position.byte()));
        let empty_lines = text.as_bytes()[byte as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        let fields = record.iter().filter(|field| separator != SPACES || !field.is_empty());
        // One more than the limit, so that it is seen to be passed.
        let mut cells: Vec<Cell> = fields.take(MOST_COLUMNS + 1).map(cell).collect();
        if cells.len() > MOST_COLUMNS && record.iter().skip(MOST_COLUMNS).any(|field| !field.is_empty()) {
            cells[MOST_COLUMNS] = Cell::typed("…");
        }
        Record::new(line as usize + empty_lines, cells)
    });
    records.filter(|record| !is_markup(record))
}

fn cell(field: &str) -> Cell {
    // Quotes are left on after a space, and in the form ="007" that protects leading zeros.
    let field = field.trim();
    let quoted = field.strip_prefix("=\"").or(field.strip_prefix('"')).and_then(|field| field.strip_suffix('"'));
    Cell::typed(quoted.unwrap_or(field))
}

/// Markdown's fences and rules, and the line by which Excel names a separator.
fn is_markup(record: &Record) -> bool {
    let is_rule = |text: &str| text.len() >= 3 && text.bytes().all(|byte| matches!(byte, b'-' | b':' | b'='));
    let first = record.text(0);
    first.starts_with("```")
        || (first.starts_with("sep=") && record.line == 1)
        || record.filled().all(|(_, cell)| is_rule(&cell.text))
}
