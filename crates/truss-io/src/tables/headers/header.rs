//! Finds a table's header among its first rows. It may stand below a title, take two rows, or have its units below it.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::column::Content;
use super::heading::{Vocabulary, lone_unit, unit_in};
use crate::choices::Mapping;
use crate::tables::cells::{Record, Sheet, is_numeric, loose, plain};

/// How many rows of titles and notes may stand above the header.
pub(crate) const HEADER_WITHIN: usize = 50;

#[derive(Debug)]
pub(crate) struct Header {
    pub separator: Option<u8>,
    /// The line that messages name.
    pub line: usize,
    /// The rows below this line are the table's body.
    pub last_line: usize,
    /// The heading of each column.
    pub texts: Vec<String>,
    /// How many of the headings are known.
    pub known: usize,
    /// The rows above it.
    pub titles: Vec<Record>,
}

impl Header {
    /// The heading at `position`, which is empty beyond the last.
    pub fn text(&self, position: usize) -> &str {
        self.texts.get(position).map_or("", String::as_str)
    }

    /// What messages call the column at `position`.
    pub fn shown(&self, position: usize) -> String {
        match self.text(position) {
            "" => format!("#{}", position + 1),
            text => text.into(),
        }
    }
}

/// A mapping that may apply to a table, without its prefix.
pub(crate) struct TableMapping {
    /// Its position among all the mappings of columns.
    pub index: usize,
    pub mapping: Mapping,
    pub has_prefix: bool,
}

impl TableMapping {
    pub fn spells(&self, text: &str) -> bool {
        spelt_alike(&self.mapping.from, text)
    }

    /// Whether it names a column: by the heading's text in any letter case, or by its position as in `#3`.
    pub fn fits(&self, text: &str, position: Option<usize>) -> bool {
        let from = &self.mapping.from;
        match from.strip_prefix('#').and_then(|rest| rest.parse::<usize>().ok()) {
            Some(number) => position.map(|position| position + 1) == Some(number),
            None => !text.is_empty() && [text, without_brackets(text)].map(loose).contains(&loose(from)),
        }
    }
}

/// Whether `typed` spells a heading exactly, with or without its unit.
pub(crate) fn spelt_alike(typed: &str, heading: &str) -> bool {
    [heading, without_brackets(heading)].contains(&typed)
}

fn without_brackets(text: &str) -> &str {
    text.split(['(', '[']).next().unwrap_or(text).trim_end()
}

/// What a heading may be known as, in one table.
pub(crate) struct KnownNames {
    pub vocabulary: Vocabulary,
    pub mappings: Vec<TableMapping>,
    /// Names that are headings too, such as the load cases' in a matrix of combinations.
    pub other_names: Vec<String>,
}

impl KnownNames {
    fn knows(&self, text: &str) -> bool {
        let found = self.vocabulary.find(text);
        found.is_some_and(|found| found.column.content != Content::Unused)
            || self.mappings.iter().any(|mapping| mapping.fits(text, None))
            || (!text.is_empty() && self.other_names.contains(&loose(text)))
    }

    /// How many cells of a row name a load case. In a row that also has numbers they are entries, not headings.
    fn count_other_words(&self, row: &Record) -> usize {
        row.cells.iter().filter(|cell| !is_numeric(cell) && self.other_names.contains(&loose(&cell.text))).count()
    }

    pub fn count_known(&self, texts: &[String]) -> usize {
        // A row of entries may say `No` many times, which is also a word for a node.
        texts.iter().filter(|text| self.knows(text)).collect::<HashSet<_>>().len()
    }
}

/// The earliest row, under the likeliest separator, that names the most columns. `None` if the sheet is empty.
pub(crate) fn find(sheet: &Sheet, known_names: &KnownNames) -> Option<Header> {
    let candidates = sheet.separators().into_iter().filter_map(|separator| {
        let rows: Vec<Record> = sheet.records(separator).take(HEADER_WITHIN + 2).collect();
        // A node may well be called `x` or `A`, so one known word among numbers is no header.
        let merit = |row: &Record| match known_names.count_known(&texts_of(row)) {
            known if row.cells.iter().any(is_numeric) && known <= 1 + known_names.count_other_words(row) => (0, true),
            known => (known, row.cells.len() > 1),
        };
        let index = (0..rows.len().min(HEADER_WITHIN + 1)).min_by_key(|&index| Reverse(merit(&rows[index])))?;
        Some(assemble(&rows, index, separator, known_names))
    });
    candidates.min_by_key(|header| Reverse(header.known))
}

pub(crate) fn texts_of(row: &Record) -> Vec<String> {
    row.cells.iter().map(|cell| cell.text.clone()).collect()
}

/// The header whose best row is at `index`, with whatever the rows around it add.
fn assemble(rows: &[Record], index: usize, separator: Option<u8>, known_names: &KnownNames) -> Header {
    let mut first = index;
    let mut last = index;
    let mut texts = texts_of(&rows[index]);
    let has_no_number = |row: &&Record| !row.cells.iter().any(is_numeric);
    let is_units = |row: &Record| row.filled().all(|(_, cell)| lone_unit(&cell.text).is_some());

    let below = rows.get(index + 1).filter(has_no_number).filter(|row| !is_units(row));
    let above = index.checked_sub(1).map(|above| &rows[above]).filter(has_no_number);
    let with_below = below.map(|below| merged(&rows[index], below, known_names));
    if let Some(both) = with_below.filter(|both| known_names.count_known(both) > known_names.count_known(&texts)) {
        texts = both;
        last += 1;
    } else if let Some(above) = above.filter(|above| above.cells.len() > 1) {
        texts = merged(above, &rows[index], known_names);
        first -= usize::from(texts != texts_of(&rows[index]));
    }
    if let Some(units) = rows.get(last + 1).filter(|row| is_row_of_units(row, &texts, known_names)) {
        for (position, text) in texts.iter_mut().enumerate() {
            let given = units.text(position);
            match lone_unit(given) {
                Some(unit) if !unit.is_empty() && unit_in(text).as_deref() != Some(unit) => {
                    *text += &format!(" ({unit})")
                }
                // What is not known must reach the heading, to be refused there.
                None if given.starts_with(['(', '[']) => *text += &format!(" {given}"),
                _ => {}
            }
        }
        last += 1;
    }
    let known = known_names.count_known(&texts);
    let titles = rows[..first].to_vec();
    Header { separator, line: rows[index].line, last_line: rows[last].line, texts, known, titles }
}

/// Whether a row gives the units of the header above it, and nothing else.
fn is_row_of_units(row: &Record, texts: &[String], known_names: &KnownNames) -> bool {
    let is_measure = |position: usize| {
        let found = texts.get(position).and_then(|text| known_names.vocabulary.find(text));
        found.is_none_or(|found| found.column.content != Content::Text)
    };
    let is_label = |text: &str| text.starts_with(['(', '[']) || ["", "unit", "units"].contains(&plain(text).as_str());
    let has_unit = row
        .filled()
        .any(|(position, cell)| is_measure(position) && lone_unit(&cell.text).is_some_and(|unit| !unit.is_empty()));
    let repeats_heading = |position: usize, text: &str| texts.get(position).is_some_and(|heading| heading == text);
    let fits = |position, text: &str| {
        is_label(text) || repeats_heading(position, text) || (is_measure(position) && lone_unit(text).is_some())
    };
    row.filled().all(|(position, cell)| !is_numeric(cell) && fits(position, &cell.text))
        && (has_unit || row.filled().all(|(_, cell)| is_label(&cell.text)))
}

/// One heading from two rows. An upper cell spans the empty ones to its right, and lends its unit to those below.
fn merged(upper: &Record, lower: &Record, known_names: &KnownNames) -> Vec<String> {
    let mut spanning = "";
    let columns = (0..upper.cells.len().max(lower.cells.len())).map(|position| {
        let [above, below] = [upper.text(position), lower.text(position)];
        if !above.is_empty() {
            spanning = above;
        }
        let with_unit = |unit: String| Some(format!("{below} ({unit})")).filter(|_| unit_in(below).is_none());
        let candidates = [
            Some(format!("{spanning} {below}")),
            unit_in(spanning).or(lone_unit(above).map(String::from)).and_then(with_unit),
        ];
        let fits = |text: &String| {
            let found = known_names.vocabulary.find(text);
            found.is_some_and(|found| found.unit.is_ok() && found.column.content != Content::Unused)
        };
        let is_known_alone = known_names.knows(below);
        match candidates {
            _ if below.is_empty() => Some(above).filter(|above| known_names.knows(above)).unwrap_or_default().into(),
            [_, Some(with_unit)] if fits(&with_unit) && !with_unit.ends_with("()") => with_unit,
            [Some(both), _] if fits(&both) && (!is_known_alone || below.len() == 1) && !spanning.is_empty() => both,
            _ => below.into(),
        }
    });
    columns.collect()
}
