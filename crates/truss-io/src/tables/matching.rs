//! Gives each column of a header its field.

use super::column::Column;
use super::header::{Header, Knowledge};
use super::heading::{Heading, unit_in};
use super::number::is_numeric;
use super::table::Table;
use super::unknown::{counts_rows, is_count_beside};
use super::words::{is_among, plain};
use crate::log::{Log, Place};

/// Headings that name a field only where no other does: beside `node`, `id` just labels the row.
const VAGUE: &str = "id no nr n num number name label i";

/// Fills in the table's headings, and returns the positions of the columns that are not known. `is_used` marks the
/// mappings that find their column.
pub(super) fn match_headings(
    table: &mut Table,
    header: &Header,
    knowledge: &Knowledge<'_>,
    is_used: &mut [bool],
    log: &mut Log,
) -> Vec<usize> {
    let path = table.path.clone();
    let place = Place::file(&path).line(header.line);
    let text_at = |position: usize| header.texts.get(position).map_or("", String::as_str);
    let is_vague = |position: usize| {
        let text = text_at(position);
        text == "#" || (is_among(&plain(text), VAGUE) && !text.eq_ignore_ascii_case("nó") && text != "NÓ")
    };
    let is_own_name =
        |position: usize| knowledge.vocabulary.columns.iter().any(|column| column.field == plain(text_at(position)));
    let width = table.records.iter().map(|record| record.cells.len()).fold(header.texts.len(), usize::max);
    let mut positions: Vec<usize> = (0..width).collect();
    positions.sort_by_cached_key(|&position| {
        let is_mapped = knowledge.mapping(text_at(position), Some(position)).is_some();
        (!is_mapped, is_vague(position), is_vague(position) && !is_own_name(position))
    });

    let mut strangers = Vec::new();
    for position in positions {
        let text = text_at(position);
        let shown = if text.is_empty() { format!("#{}", position + 1) } else { text.into() };
        let mapping = knowledge.mapping(text, Some(position)).map(|(index, mapping)| {
            is_used[*index] = true;
            mapping
        });
        let meant = match mapping {
            None if is_count_beside(table, header, position) => continue,
            None => text.to_owned(),
            Some(mapping) if mapping.ignores() => {
                log.assume(place, format!("The column {shown:?} of the {} was ignored, as asked.", table.what));
                continue;
            }
            Some(mapping) => match unit_in(text).filter(|_| unit_in(&mapping.to).is_none()) {
                Some(unit) => format!("{} ({unit})", mapping.to),
                None => mapping.to.clone(),
            },
        };
        let is_taken = |column: &Column| !column.is_repeatable && table.heading(column.field).is_some();
        let Some(found) = knowledge.vocabulary.find(&meant, is_taken) else {
            strangers.push(position);
            continue;
        };
        if is_taken(&found.column) {
            let cells: Vec<_> = table.records.iter().filter_map(|record| record.cell(position)).collect();
            let only_labels = is_vague(position) && (counts_rows(&cells) || !cells.iter().copied().any(is_numeric));
            strangers.extend((!only_labels).then_some(position));
            continue;
        }

        let is_negated = meant.trim_start().starts_with(['-', '−']) && found.column.is_numeric();
        if is_negated && mapping.is_none() {
            log.fault(
                place,
                format!(
                    "the heading {shown:?} has a sign; if it reverses the column, import with --column \"{shown}=-{}\"",
                    found.column.field
                ),
            );
        } else if is_negated {
            log.assume(
                place,
                format!("The signs in the column {shown:?} of the {} were reversed, as asked.", table.what),
            );
        }
        let unit = found.unit.unwrap_or_else(|cause| {
            log.fault(place, format!("in the heading {shown:?}, {cause}"));
            None
        });
        let heading = Heading::new(found.column, position, shown, found.key);
        table.headings.push(Heading { unit, is_mapped: mapping.is_some(), is_negated, ..heading });
    }
    table.headings.sort_by_key(|heading| heading.position);
    strangers.sort_unstable();
    strangers
}
