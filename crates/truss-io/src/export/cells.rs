//! Names and lists as cells that an import reads back unchanged.

use std::collections::HashMap;

use trussopt_output::Cell;

use crate::description::Id;
use crate::tables::{self, CellKind, is_ditto, is_total_word, loose, means_all, whole_number};

/// Marks as literal each text that an import would change, skip or take for something else.
pub fn mark_literals(cells: &mut [Cell]) {
    for cell in cells {
        if let Cell::Text(text) = cell
            && is_misread(text)
        {
            *cell = Cell::Literal(std::mem::take(text));
        }
    }
}

fn is_misread(text: &str) -> bool {
    let read = tables::Cell::typed(text);
    let is_changed = read.text != text || read.kind != CellKind::Typed || text.ends_with('"');
    let seems_blank = ["", "-", "–", "—"].contains(&text);
    is_changed || seems_blank || is_total_word(text) || is_ditto(text)
}

impl From<&Id> for Cell {
    fn from(id: &Id) -> Self {
        match id {
            // A spreadsheet keeps 15 digits.
            Id::Number(number) if number.unsigned_abs() < 10u64.pow(15) => Self::Number(*number as f64),
            Id::Number(number) => Self::Text(number.to_string()),
            Id::Text(text) if whole_number(text).is_some() => Self::Literal(text.clone()),
            Id::Text(text) => text.into(),
        }
    }
}

/// Each entry with the cell for its name. An import gathers the rows of one name, and also those of names that differ
/// only in case or punctuation, unless they are literal.
pub(super) fn with_names<T>(entries: &[T], name: fn(&T) -> &String) -> Vec<(Cell, &T)> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for entry in entries {
        *counts.entry(loose(name(entry))).or_default() += 1;
    }
    let cell = |name: &String| if counts[&loose(name)] > 1 { Cell::Literal(name.clone()) } else { name.into() };
    entries.iter().map(|entry| (cell(name(entry)), entry)).collect()
}

/// Ids parted by semicolons, or as JSON if that would not read back.
pub(super) fn list(ids: &[Id]) -> Cell {
    let is_plain = |id: &Id| match id {
        Id::Number(_) => true,
        Id::Text(text) => {
            let has_marks = text.contains([';', ',', '[']) || text.starts_with(['=', '+', '-', '@']);
            !has_marks && whole_number(text).is_none() && !is_misread(text)
        }
    };
    match ids {
        [only @ Id::Number(_)] => only.into(),
        [Id::Text(only)] if means_all(only) => Cell::Literal(only.clone()),
        [first, ..] if ids.iter().all(is_plain) && !first.to_string().starts_with('-') => {
            Cell::Text(ids.iter().map(Id::to_string).collect::<Vec<_>>().join("; "))
        }
        _ => Cell::Text(serde_json::to_string(ids).unwrap_or_default()),
    }
}

pub(super) fn list_of_names(names: &[String]) -> Cell {
    list(&names.iter().cloned().map(Id::Text).collect::<Vec<_>>())
}

/// Areas parted by semicolons. Three decimals get a fourth, lest the point be taken for a mark between thousands.
pub(super) fn list_of_areas(areas: &[f64]) -> Cell {
    let spell = |area: &f64| {
        let text = area.to_string();
        let has_three_decimals = text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
        if has_three_decimals { text + "0" } else { text }
    };
    Cell::Text(areas.iter().map(spell).collect::<Vec<_>>().join("; "))
}
