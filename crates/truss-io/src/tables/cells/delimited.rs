//! Tables saved as text.

use std::cmp::Reverse;

use super::record::{Cell, MOST_COLUMNS, Record};

/// In order of preference. The comma is last, since it may be a decimal mark.
const SEPARATORS: [u8; 4] = *b"\t;|,";
const SPACES: u8 = b' ';
const ROWS_SAMPLED: usize = 100;

/// The separators that split some rows into cells, with the one that splits most rows first.
pub(crate) fn separators(text: &str) -> Vec<u8> {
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

/// Each row's fields, with its line and the text from its start on.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = (csv::StringRecord, usize, &str)> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().flatten().map(|record| {
        // A record's position is where the one before it ended, ahead of any empty lines.
        let (line, byte) = record.position().map_or((1, 0), |position| (position.line(), position.byte()));
        let rest = text.get(byte as usize..).unwrap_or_default();
        let start = rest.trim_start_matches('\n');
        (record, line as usize + rest.len() - start.len(), start)
    })
}

/// The line of the first quotation mark that takes in other cells, which the csv crate never reports.
pub(crate) fn stray_quote(text: &str, separator: u8) -> Option<usize> {
    let mark = char::from(separator);
    rows(text, separator).find_map(|(record, mut line, mut rest)| {
        for (position, field) in record.iter().enumerate() {
            let written =
                if rest.starts_with('"') { format!("\"{}\"", field.replace('"', "\"\"")) } else { field.into() };
            let after = rest.strip_prefix(&written);
            let is_stray = match after {
                Some(_) => holds_cells(field, position, mark),
                None => field.trim_end().contains(['\n', mark]),
            };
            if is_stray {
                return Some(line);
            }
            line += field.matches('\n').count();
            // A field that is not properly quoted has come this far only if it ends at the next separator.
            rest = after.unwrap_or(rest).split_once([mark, '\n']).map_or("", |(_, next)| next);
        }
        None
    })
}

/// Whether a quoted field has swallowed other cells. Two ditto marks, or a quotation mark and a sign for inches,
/// look like proper quotes around all that is between them.
fn holds_cells(field: &str, position: usize, mark: char) -> bool {
    let is_row = |line: &str| {
        let later: Vec<&str> = line.split(mark).skip(1).collect();
        // A sentence has a space after each comma.
        let is_parted = later.len() >= position && later.iter().any(|cell| !cell.starts_with(' '));
        is_parted || later.iter().any(|cell| cell.trim().parse::<f64>().is_ok())
    };
    let holds_rows = field.contains('\n') && field.split('\n').skip(position.min(1)).any(is_row);
    !field.starts_with('\'') && (holds_rows || (mark != ' ' && field.starts_with(mark)))
}

pub(crate) fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let records = rows(text, separator).filter_map(move |(record, line, _)| {
        let fields = record.iter().filter(|field| separator != SPACES || !field.is_empty());
        // One more than the limit, so that it is seen to be passed.
        let mut cells: Vec<Cell> = fields.take(MOST_COLUMNS + 1).map(cell).collect();
        if cells.len() > MOST_COLUMNS && record.iter().skip(MOST_COLUMNS).any(|field| !field.is_empty()) {
            cells[MOST_COLUMNS] = Cell::typed("…");
        }
        Record::new(line, cells)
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
