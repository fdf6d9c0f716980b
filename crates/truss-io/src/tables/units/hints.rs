//! Units that a table gives elsewhere than in its headings.

use crate::diagnostic::{Log, Message, Place};
use crate::tables::cells::{CellKind, plain, split_unit};
use crate::tables::headers::{Content, NamedUnit, Table};
use crate::units::is_unit;

/// Where some cells of a column name a unit and its heading does not, the bare ones have that unit too.
pub(crate) fn take_units_from_cells(table: &mut Table, log: &mut Log) {
    for index in 0..table.headings.len() {
        let heading = &table.headings[index];
        let (Content::Measure(quantity), None) = (heading.column.content, &heading.unit) else { continue };
        let typed = || table.cells(heading).filter(|cell| cell.kind == CellKind::Typed);
        let mut units: Vec<NamedUnit> =
            typed().filter_map(|cell| NamedUnit::of(quantity, split_unit(&cell.text).1?)).collect();
        units.dedup_by(|a, b| a.in_si == b.in_si);
        if units.len() > 1 && table.has_unitless_number(heading) {
            let cause = format!("the column {:?} has numbers in several units, and some in none", heading.text);
            log.fault(table.header_place(), Message::hinted(cause, "name the unit of those in its heading"));
        }
        table.headings[index].unit = units.into_iter().next();
    }
}

/// A title such as `All dimensions in mm` gives the unit of the headings that name none.
pub(crate) fn take_units_from_titles(table: &mut Table, log: &mut Log) {
    let place = Place::file(&table.path);
    let mut named: Vec<&str> = Vec::new();
    for row in &table.header.titles {
        let mentions_units =
            row.filled().any(|(_, cell)| plain(&cell.text).contains("unit") || plain(&cell.text).contains("unidad"));
        for (_, cell) in row.filled() {
            let words: Vec<&str> = cell.text.split([' ', ',', ';', ':']).filter(|word| !word.is_empty()).collect();
            for (index, word) in words.iter().enumerate() {
                let follows_in = index > 0 && ["in", "em", "en"].contains(&words[index - 1].to_lowercase().as_str());
                let bare = word.trim_matches(['(', ')', '[', ']', '.']);
                let is_preposition = bare == "in" && index + 1 < words.len();
                if (follows_in || mentions_units || word.starts_with(['(', '['])) && is_unit(bare) && !is_preposition {
                    named.push(bare);
                }
            }
        }
    }
    for heading in table.headings.iter_mut().filter(|heading| heading.unit.is_none()) {
        let Content::Measure(quantity) = heading.column.content else { continue };
        let mut units: Vec<NamedUnit> = named.iter().filter_map(|name| NamedUnit::of(quantity, name)).collect();
        units.dedup_by(|a, b| a.in_si == b.in_si);
        if units.len() > 1 {
            let hint = format!("put the one of {:?} in its heading", heading.text);
            log.fault(place, Message::hinted("the title names several units", hint));
        } else if let Some(unit) = units.pop() {
            let (kind, name) = (table.kind_name, &unit.name);
            log.assume(place, format!("The title of the {kind} names {name}, which was taken for their unit."));
            heading.unit = Some(unit);
        }
    }
}

pub(crate) fn mentions_fahrenheit(text: &str) -> bool {
    text.contains(['F', '℉'])
        && ["°F", "ºF", "° F", "℉", "degF", "deg F", "Fahrenheit"].iter().any(|word| text.contains(word))
}
