//! Decides whether a column that is not understood can be passed over.

use crate::choices::IGNORE;
use crate::diagnostic::{Log, Message, listed, nearest};
use crate::tables::cells::{Cell, CellKind, Record, is_among, is_numeric, plain, split_unit, words, yes_or_no};
use crate::tables::headers::{Content, Table, Vocabulary, counts_rows};
use crate::tables::kinds::actions::heads_places;
use crate::tables::kinds::grades;
use crate::tables::kinds::loads::names_a_load;
use crate::tables::kinds::materials::is_grade;
use crate::units::is_unit;

/// Words for members that do not act as plain bars.
const BEHAVIOURS: &str = "cable cables tensiononly compressiononly slack spring cabo tirante seil zugstab";
const SENSES: &str = "down downward downwards baixo abajo unten abwarts bas";

/// `unknown_columns` are the positions of the columns that are not known, or whose field an earlier column gives.
pub(crate) fn check(
    table: &Table,
    unknown_columns: &[usize],
    vocabulary: &Vocabulary,
    is_lenient: bool,
    steels: &[[String; 2]],
    log: &mut Log,
) {
    let header = &table.header;
    let mut unread = Vec::new();
    for &position in unknown_columns {
        let cells: Vec<&Cell> = table.cells_at(position).collect();
        if cells.is_empty() || is_row_index(header.text(position), position, &cells) {
            continue;
        }
        if position >= header.texts.len() && header.separator == Some(b',') {
            for record in table.records.iter().filter(|record| record.cell(position).is_some()) {
                let cause = "has more cells than the header";
                let hint = "between commas, a decimal comma needs quotes";
                log.fault(table.place().line(record.line), Message::hinted(cause, hint));
            }
            continue;
        }
        let shown = header.shown(position);
        if table.kind_name == "sections" && gives_steels(table, position) {
            let is_own =
                |cell: &&Cell| steels.iter().all(|names| names.iter().any(|name| grades::are_same(&cell.text, name)));
            if !steels.is_empty() && cells.iter().all(is_own) {
                continue;
            }
            let hint = "give each steel a catalogue of its own, without this column, and give the groups that use it a \
                        material with its yield_stress";
            let cause =
                format!("the column {shown:?} gives a steel or its strength, but a section has its group's material");
            log.fault(table.header_place(), Message::hinted(cause, hint));
            continue;
        }
        match objection(table, position, vocabulary, is_lenient) {
            Some(objection) => {
                let [mapped, ignored] = ["FIELD", IGNORE].map(|field| table.option(position, field));
                let options =
                    if is_lenient { String::new() } else { format!(", or import with {mapped} or {ignored}") };
                let hint = format!("rename or delete it{options}");
                log.fault(table.header_place(), Message::hinted(format!("the column {shown:?} {objection}"), hint));
            }
            None => unread.push(shown),
        }
    }
    if !unread.is_empty() {
        let names = listed(&unread);
        let subject =
            if unread.len() == 1 { format!("the column {names} is") } else { format!("the columns {names} are") };
        log.warn(table.header_place(), format!("{subject} not used"));
    }
    refuse_what_is_not_zero(table, log);
}

/// Whether a column that is not known tells of a steel, in a table that does not give its yield stress.
pub(crate) fn gives_steels(table: &Table, position: usize) -> bool {
    let heading = table.header.text(position);
    let mut cells = table.records.iter().map(|record| record.text(position));
    matches!(table.kind_name, "sections" | "members" | "groups" | "materials")
        && !table.has_values_in("yield_stress")
        && !is_other_property(heading)
        && (grades::heads_steels(heading) || cells.any(|text| grades::named_in(text).is_some()))
}

/// Whether a heading such as `Steel weight` is about something other than the steel's grade.
fn is_other_property(heading: &str) -> bool {
    words(heading).iter().any(|word| is_among(word, "weight mass price cost"))
}

/// Why an unknown column cannot be passed over, as the rest of a sentence that starts with the column.
fn objection(table: &Table, position: usize, vocabulary: &Vocabulary, is_lenient: bool) -> Option<String> {
    let cells: Vec<&Cell> = table.cells_at(position).collect();
    let text = table.header.text(position);
    if let Some(found) = vocabulary.find(text) {
        let first = table.heading(found.column.field).map_or("", |heading| &heading.text);
        return Some(format!("gives the {}, as {first:?} does", found.column.field));
    }
    let is_on_members = table.kind_name == "line_loads" || (table.kind_name == "loads" && !table.has_values_in("node"));
    if is_on_members && heads_places(text) {
        return Some("gives a place along a member, which only a table point_loads may".into());
    }
    let fields = vocabulary.columns.iter().map(|column| column.field);
    let mut absent: Vec<&str> = fields.filter(|field| !field.is_empty() && table.heading(field).is_none()).collect();
    let mut seen = std::collections::HashSet::new();
    absent.retain(|&field| seen.insert(field));
    let holds_values = cells.iter().any(|cell| is_bare_number(cell) || cell.kind == CellKind::Error);
    let holds_flags = cells.iter().all(|cell| yes_or_no(&cell.text).is_some());
    let tells_of_behaviour =
        cells.iter().any(|cell| is_among(&plain(&cell.text), BEHAVIOURS) || is_technical(&cell.text))
            || cells.iter().all(|cell| is_unit(&cell.text))
            || gives_steels(table, position)
            || tells_of_loads(table, &cells);
    if let Some(meant) = nearest(text.split(['(', '[']).next().unwrap_or(text), &absent) {
        Some(format!("is not a known one (did you mean {meant:?}?)"))
    } else if !is_lenient && (holds_values || holds_flags || tells_of_behaviour) {
        let what = if holds_values { "numbers" } else { "settings" };
        Some(format!("holds {what}, but is not understood (the fields left are {})", absent.join(", ")))
    } else {
        None
    }
}

/// Whether the cells give the sense of loads or, where no other column does, their cases.
fn tells_of_loads(table: &Table, cells: &[&Cell]) -> bool {
    let has_sense = cells.iter().any(|cell| is_among(&plain(&cell.text), SENSES));
    let has_several = cells.iter().any(|cell| cell.text != cells[0].text);
    matches!(table.kind_name, "loads" | "line_loads" | "point_loads")
        && (has_sense
            || (has_several && table.heading("case").is_none() && cells.iter().any(|cell| names_a_load(&cell.text))))
}

/// Whether a text names a steel, a code or a tube's size, which a default would otherwise overrule.
fn is_technical(text: &str) -> bool {
    let word = plain(text);
    is_grade(text) || ["chs", "shs", "rhs", "en1993", "aisc", "ec3"].iter().any(|start| word.starts_with(start))
}

/// Whether a cell is a number with at most a unit after it, which `2nd floor` is not.
fn is_bare_number(cell: &Cell) -> bool {
    let unit = split_unit(&cell.text).1;
    is_numeric(cell) && unit.is_none_or(|unit| !unit.contains(' ') && unit.len() <= 8 && !is_among(unit, "st nd rd th"))
}

/// The first column without a heading that pandas and R add, which only counts the rows.
fn is_row_index(text: &str, position: usize, cells: &[&Cell]) -> bool {
    position == 0 && (text.is_empty() || text == "Unnamed: 0") && counts_rows(cells)
}

fn refuse_what_is_not_zero(table: &Table, log: &mut Log) {
    for heading in &table.headings {
        let Content::Zero(reason) = heading.column.content else { continue };
        let is_empty_or_zero = |cell: &Cell| {
            let is_zero = table.decimal_mark.value(cell) == Some(0.0);
            is_zero || cell.text == "#N/A" || cell.text == "-" || yes_or_no(&cell.text) == Some(false)
        };
        let has_value = |record: &&Record| !record.cell(heading.position).is_none_or(is_empty_or_zero);
        if let Some(record) = table.records.iter().find(has_value) {
            let value = record.text(heading.position);
            let cause = format!("the column {:?} has {value:?}, but {reason}", heading.text);
            log.fault(table.place().line(record.line), Message::hinted(cause, "make it 0 or empty"));
        }
    }
}
