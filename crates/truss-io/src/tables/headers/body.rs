//! Which rows below a header hold entries.

use super::column::Content;
use super::header::Header;
use super::table::Table;
use crate::diagnostic::{Error, Log, Message};
use crate::tables::cells::{
    CellKind, DecimalMark, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Record, Sheet, is_among, is_numeric, plain,
    too_many_cells, words,
};

const TOTALS: &str =
    "total totals grandtotal subtotal sum sums σ soma totais suma totales summe gesamt gesamtsumme somme totaux";
const FOOTNOTES: &str = "note notes source nota notas fonte fuente hinweis quelle remarque";
/// A printed total may be rounded by this share.
const ROUNDING: f64 = 1e-3;

pub(crate) fn records(sheet: &Sheet, header: &Header) -> Result<Vec<Record>, Error> {
    // A header may be repeated on each printed page.
    let printed = sheet.records(header.separator).find(|record| record.line == header.line && header.known > 1);
    let repeats_header = |record: &Record| printed.as_ref().is_some_and(|printed| printed.cells == record.cells);
    let mut records = Vec::new();
    let mut cells = 0;
    let below = sheet.records(header.separator).filter(|record| record.line > header.last_line);
    for record in below.filter(|record| !repeats_header(record)) {
        cells += record.cells.len();
        if records.len() == MOST_ROWS {
            return Err(sheet.place().error(format!("has more rows than the limit of {MOST_ROWS}")));
        } else if record.cells.len().max(header.texts.len()) > MOST_COLUMNS {
            return Err(sheet.place().error(format!("has more columns than the limit of {MOST_COLUMNS}")));
        } else if cells > MOST_CELLS {
            return Err(sheet.place().error(too_many_cells()));
        }
        records.push(record);
    }
    Ok(records)
}

pub(crate) fn is_total_word(text: &str) -> bool {
    text.len() < 20 && is_among(&plain(text), TOTALS)
}

/// Refuses each row whose cells may have slid into the wrong column.
pub(crate) fn refuse_shifted_rows(table: &Table, log: &mut Log) {
    let header = &table.header;
    let may_end_in_notes = matches!(table.kind_name, "nodes" | "loads");
    let last = table.headings.last().filter(|last| may_end_in_notes && last.column.content == Content::Unused);
    for record in table.records.iter().filter(|record| !is_footnote(record)) {
        let has_number_as_note =
            last.and_then(|last| record.cell(last.position)).is_some_and(|cell| cell.text.parse::<f64>().is_ok());
        let message = match header.separator {
            Some(b' ') if record.cells.len() < header.texts.len() => {
                Message::hinted("has fewer cells than the header", "between spaces, write 0 or - in an empty one")
            }
            Some(b',') if has_number_as_note => {
                Message::hinted("has a number under its notes", "between commas, a decimal comma needs quotes")
            }
            _ => continue,
        };
        log.fault(table.place().line(record.line), message);
    }
}

/// Drops totals and footnotes.
pub(crate) fn drop_other_rows(table: &mut Table) {
    let is_dropped: Vec<bool> =
        (0..table.records.len()).map(|index| is_total(table, index) || is_footnote(&table.records[index])).collect();
    let mut verdicts = is_dropped.into_iter();
    table.records.retain(|_| verdicts.next() == Some(false));
}

fn is_footnote(record: &Record) -> bool {
    let [cell] = &record.cells[..] else { return false };
    let words = if cell.kind == CellKind::Typed && cell.text.contains(' ') { words(&cell.text) } else { Vec::new() };
    words.first().is_some_and(|first| is_among(first, FOOTNOTES) || cell.text.starts_with(['#', '*']))
}

/// Whether a row's only word is one such as `Total`. A case or a combination may be called that, so a row that has
/// all that an entry needs must also add up.
fn is_total(table: &Table, index: usize) -> bool {
    let record = &table.records[index];
    // A sum may be a formula that has no value yet.
    let mut labels =
        record.filled().filter(|(_, cell)| !is_numeric(cell) && cell.text != "-" && cell.kind != CellKind::Error);
    let Some((position, label)) = labels.next() else { return false };
    if label.kind != CellKind::Typed || !is_total_word(&label.text) || labels.next().is_some() {
        return false;
    }
    let mut others = table.headings.iter().filter(|heading| heading.position != position);
    let lacks_a_name = others.clone().any(|heading| {
        heading.column.content == Content::Text
            && record.cell(heading.position).is_none()
            && table.records[0].cell(heading.position).is_some()
    });
    let names_an_entry = !matches!(table.kind_name, "groups" | "materials" | "sections")
        && table.headings.iter().any(|heading| {
            heading.position == position && matches!(heading.column.field, "name" | "case" | "combinations")
        });
    if index == 0 || lacks_a_name || !names_an_entry {
        return index > 0;
    }
    if index < 2 || index + 1 < table.records.len() {
        return false;
    }
    let mark = DecimalMark::of(table.records.iter().flat_map(|row| &row.cells), Some(b','));
    let adds_up = |position: usize| {
        let value = |row: &Record| mark.value(row.cell(position)?);
        let sum: f64 = table.records[..index].iter().filter_map(value).sum();
        value(record).is_none_or(|total| (total - sum).abs() <= ROUNDING * sum.abs())
    };
    others.all(|heading| adds_up(heading.position))
}
