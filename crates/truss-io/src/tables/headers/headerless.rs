//! Decides whether a table has a header. One that has none gets headings where only one reading of it makes sense.

use super::bare_columns::{Columns, InferFields};
use super::header::{self, HEADER_WITHIN, Header, KnownNames, texts_of};
use super::kind::Kind;
use crate::diagnostic::{Error, Log, Message};
use crate::tables::cells::{MOST_ROWS, Record, Sheet, is_numeric};

/// Finds or infers the header. It fails rather than take a row of entries for a header or a title.
pub(crate) fn choose_header(
    sheet: &Sheet,
    kind: &Kind,
    known_names: &KnownNames,
    dimension: usize,
    log: &mut Log,
) -> Result<Header, Error> {
    let header =
        header::find(sheet, known_names).ok_or_else(|| sheet.place().error("is empty, but a table was expected"))?;
    sheet.refuse_stray_quote(header.separator)?;
    let mut rows = sheet.records(header.separator).skip_while(|row| row.line < header.line).take(2);
    let [has_numbers, has_numbers_below] = [(); 2].map(|()| rows.next().is_some_and(|row| count_numbers(&row) > 0));
    let found: Vec<_> = header.texts.iter().filter_map(|text| known_names.vocabulary.find(text)).collect();
    let mut required = known_names.vocabulary.columns.iter().filter(|column| column.is_required);
    let has_required = required.all(|column| found.iter().any(|found| found.column.field == column.field));
    let is_mostly_known = 2 * header.known > header.texts.iter().filter(|text| !text.is_empty()).count();

    if !(has_required && is_mostly_known)
        && let Some(mut blank) = blank_header(sheet)
    {
        if let Some(fields) = fields(sheet, &blank, kind.infer_fields, dimension) {
            blank.texts = fields.iter().map(|&field| field.into()).collect();
            log.assume(
                sheet.place(),
                format!("The {} have no header, so their columns were taken as {}.", kind.name, fields.join(", ")),
            );
            return Ok(blank);
        }
        // Words above words may be a header or an entry. As an entry, a header is at least refused.
        let is_by_position = known_names.mappings.iter().any(|own| own.mapping.from.starts_with('#'));
        let may_be_an_entry = has_numbers || (is_by_position && !has_numbers_below);
        if may_be_an_entry && !(has_required && header.known > 1) {
            return Ok(blank);
        }
    }
    let starts_a_table = |pair: &[Record]| {
        let known = known_names.count_known(&texts_of(&pair[0]));
        known > 1 && known == pair[0].filled().count() && count_numbers(&pair[1]) > 0
    };
    let is_entry = |row: &&Record| count_numbers(row) > 1 && row.cells.len() == header.texts.len();
    let other_header = header.titles.windows(2).find(|pair| starts_a_table(pair)).map(|pair| &pair[0]);
    if let Some(row) = other_header.or(header.titles.iter().find(is_entry)) {
        let cause = format!("has rows of a table above its header on line {}", header.line);
        return Err(sheet
            .place()
            .line(row.line)
            .error(Message::hinted(cause, "keep one table, with its header first")));
    }
    Ok(header)
}

fn count_numbers(row: &Record) -> usize {
    row.cells.iter().filter(|cell| is_numeric(cell)).count()
}

/// A header above the first row of several cells, with empty headings.
fn blank_header(sheet: &Sheet) -> Option<Header> {
    sheet.separators().into_iter().find_map(|separator| {
        let mut titles: Vec<Record> = sheet.records(separator).take(HEADER_WITHIN).collect();
        let first = titles.iter().position(|row| row.cells.len() > 1).or((separator != Some(b',')).then_some(0))?;
        let width = titles[first..].iter().map(|row| row.cells.len()).max()?;
        let line = titles[first].line;
        titles.truncate(first);
        Some(Header { separator, line, last_line: line - 1, texts: vec![String::new(); width], known: 0, titles })
    })
}

fn fields(sheet: &Sheet, header: &Header, infer: InferFields, dimension: usize) -> Option<&'static [&'static str]> {
    let rows: Vec<Record> = sheet.records(header.separator).skip(header.titles.len()).take(MOST_ROWS).collect();
    let is_full = |row: &Record| row.filled().count() == header.texts.len() && row.cells.len() == header.texts.len();
    if rows.is_empty() || !rows.iter().all(is_full) {
        return None;
    }
    infer(&Columns { rows: &rows, dimension })
}
