//! Gives each column of a header its field.

use super::column::Column;
use super::header::{Header, KnownNames, TableMapping};
use super::heading::{Heading, Match, unit_in};
use super::table::Table;
use crate::choices::Mapping;
use crate::diagnostic::{Log, Message, Place};
use crate::tables::cells::{Cell, is_among, is_numeric, plain, words};

/// Headings that name a field only where no other does: beside `node`, `id` just labels the row.
const VAGUE: &str = "id no nr n num number name label i";

/// A column that a mapping has reached.
#[derive(Clone)]
pub(crate) struct MappedColumn {
    /// The option that would reach this column alone.
    pub option: String,
    /// The field that the heading names by itself, if the mapping makes anything else of it.
    pub overruled: Option<&'static str>,
}

/// What a heading means without any mapping. `None` if another heading names the same field.
fn own_meaning(header: &Header, position: usize, known_names: &KnownNames) -> Option<Match> {
    let meaning = |text: &String| known_names.vocabulary.find(text);
    let own = meaning(header.texts.get(position)?).filter(|own| !own.column.field.is_empty())?;
    let is_rival =
        |(other, text)| other != position && meaning(text).is_some_and(|rival| rival.column.field == own.column.field);
    (own.column.is_repeatable || !header.texts.iter().enumerate().any(is_rival)).then_some(own)
}

/// The mapping that is meant for a column, if any is.
fn mapping_for<'a>(header: &Header, position: usize, known_names: &'a KnownNames) -> Option<&'a TableMapping> {
    let text = header.text(position);
    let is_meant = |own: &&TableMapping| {
        let is_by_position = own.fits("", Some(position));
        let is_exact = is_by_position || own.spells(text);
        // Without a prefix, `ID=ignore` is no reason to lose the ids of another table.
        let is_spared = |meaning: Match| !is_exact || matches!(meaning.column.field, "id" | "name");
        let is_meant_elsewhere = || !is_exact && header.texts.iter().any(|other| own.spells(other));
        let ignores_anywhere = !own.has_prefix && own.mapping.ignores();
        let is_kept = || ignores_anywhere && own_meaning(header, position, known_names).is_some_and(is_spared);
        own.fits(text, Some(position)) && !is_meant_elsewhere() && !is_kept()
    };
    known_names.mappings.iter().filter(is_meant).min_by_key(|own| (own.mapping.from != text, !own.has_prefix))
}

fn overruled(own: Match, mapping: &Mapping, known_names: &KnownNames) -> Option<&'static str> {
    let size = |found: &Match| Some(found.unit.as_ref().ok()?.as_ref()?.in_si);
    let is_kept = known_names.vocabulary.find(&mapping.to).is_some_and(|new| {
        let keeps_unit = size(&own).zip(size(&new)).is_none_or(|(own, new)| own == new);
        new.column.field == own.column.field && keeps_unit && !is_reversed(&mapping.to)
    });
    (!is_kept).then_some(own.column.field)
}

fn is_reversed(heading: &str) -> bool {
    heading.trim_start().starts_with(['-', '−'])
}

/// Fills in the table's headings, and returns the positions of the columns that are not known. `mapped_columns` gets
/// the columns that each mapping finds.
pub(crate) fn match_headings(
    table: &mut Table,
    known_names: &KnownNames,
    mapped_columns: &mut [Vec<MappedColumn>],
    log: &mut Log,
) -> Vec<usize> {
    let header = &table.header;
    let place = Place::file(&table.path).line(header.line);
    let is_vague = |position: usize| {
        let text = header.text(position);
        text == "#" || (is_among(&plain(text), VAGUE) && !text.eq_ignore_ascii_case("nó") && text != "NÓ")
    };
    let is_own_name = |position: usize| {
        known_names.vocabulary.columns.iter().any(|column| column.field == plain(header.text(position)))
    };
    let width = table.records.iter().map(|record| record.cells.len()).fold(header.texts.len(), usize::max);
    let mappings: Vec<_> = (0..width).map(|position| mapping_for(header, position, known_names)).collect();
    let mut positions: Vec<usize> = (0..width).collect();
    positions.sort_by_cached_key(|&position| {
        (mappings[position].is_none(), is_vague(position), is_vague(position) && !is_own_name(position))
    });

    let mut unknown_columns = Vec::new();
    for position in positions {
        let text = header.text(position);
        let shown = header.shown(position);
        let mapping = mappings[position].map(|TableMapping { index, mapping, .. }| {
            let overruled =
                own_meaning(header, position, known_names).and_then(|own| overruled(own, mapping, known_names));
            mapped_columns[*index].push(MappedColumn { option: table.option(position, &mapping.to), overruled });
            mapping
        });
        let meant = match mapping {
            None if is_count_beside(table, position) => continue,
            None => text.to_owned(),
            Some(mapping) if mapping.ignores() => {
                log.assume(place, format!("The column {shown:?} of the {} was ignored, as asked.", table.kind_name));
                continue;
            }
            Some(mapping) => match unit_in(text).filter(|_| unit_in(&mapping.to).is_none()) {
                Some(unit) => format!("{} ({unit})", mapping.to),
                None => mapping.to.clone(),
            },
        };
        let is_taken = |column: &Column| !column.is_repeatable && table.heading(column.field).is_some();
        let Some(found) = known_names.vocabulary.find_free(&meant, is_taken) else {
            unknown_columns.push(position);
            continue;
        };
        if is_taken(&found.column) {
            let cells: Vec<_> = table.cells_at(position).collect();
            let only_labels = is_vague(position) && (counts_rows(&cells) || !cells.iter().copied().any(is_numeric));
            if !only_labels {
                unknown_columns.push(position);
            }
            continue;
        }

        let is_negated = is_reversed(&meant) && found.column.is_numeric();
        if is_negated && mapping.is_none() {
            let option = table.option(position, &format!("-{}", found.column.field));
            let cause = format!("the heading {shown:?} has a sign");
            let hint = format!("if it reverses the column, import with {option}");
            log.fault(place, Message::hinted(cause, hint));
        } else if is_negated {
            log.assume(
                place,
                format!("The signs in the column {shown:?} of the {} were reversed, as asked.", table.kind_name),
            );
        }
        let unit = found.unit.unwrap_or_else(|cause| {
            log.fault(place, cause.after(format_args!("in the heading {shown:?}, ")));
            None
        });
        let heading = Heading::new(found.column, position, shown, found.key);
        table.headings.push(Heading { unit, is_mapped: mapping.is_some(), is_negated, ..heading });
    }
    table.headings.sort_by_key(|heading| heading.position);
    unknown_columns.sort_unstable();
    unknown_columns
}

/// Words that start the heading of a cell that counts a table's rows.
const COUNTS: &str = "number numero count anzahl nombre quantidade cantidad total";

/// One cell that stands apart from the table, under a heading such as `Number of nodes`.
fn is_count_beside(table: &Table, position: usize) -> bool {
    let is_blank = |gap| table.header.text(gap).is_empty() && table.cells_at(gap).next().is_none();
    words(table.header.text(position)).first().is_some_and(|first| is_among(first, COUNTS))
        && position.checked_sub(1).is_some_and(is_blank)
        && table.cells_at(position).count() == 1
}

pub(crate) fn counts_rows(cells: &[&Cell]) -> bool {
    let counts_from = |first: usize| cells.iter().zip(first..).all(|(cell, count)| cell.text == count.to_string());
    counts_from(0) || counts_from(1)
}
