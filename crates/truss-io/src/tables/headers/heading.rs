//! Finds the column that a heading names, and its unit.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::column::{Column, Content};
use crate::diagnostic::Message;
use crate::tables::cells::{is_among, words};
use crate::units::{Quantity, is_unit};

/// Text that is longer than this is a sentence, and no heading.
const LONGEST_HEADING: usize = 100;
/// The columns of notes that any table may have.
const NOTES: Column = Column::unused(
    "note notes comment comments description remark remarks source observacao observacoes obs descricao nota notas \
     comentario comentarios observaciones descripcion bemerkung bemerkungen kommentar anmerkung beschreibung \
     remarque remarques commentaire commentaires",
);
const PARTICLES: &str = "of the in at along de da do del em en no na der des am du la le";
/// Words such as `number`, which add nothing to a heading such as `node`.
const LABEL_WORDS: &str = "no nr n num number numero nummer id label name nome nombre nom tag";
const BRACKETS: [char; 3] = ['(', '[', '{'];
/// What stands for a unit where there is none.
const NO_UNIT: [&str; 4] = ["-", "–", "1", ""];

/// A column that a table does have.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    pub column: Column,
    pub position: usize,
    /// The heading as the file has it.
    pub text: String,
    /// The plain word by which it was known.
    pub key: String,
    pub unit: Option<NamedUnit>,
    /// Whether the user said what it is.
    pub is_mapped: bool,
    /// Whether the user said that its signs are the other way round.
    pub is_negated: bool,
}

impl Heading {
    pub fn new(column: Column, position: usize, text: String, key: String) -> Self {
        Self { column, position, text, key, unit: None, is_mapped: false, is_negated: false }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct NamedUnit {
    pub name: String,
    pub in_si: f64,
}

impl NamedUnit {
    pub fn of(quantity: Quantity, name: &str) -> Option<Self> {
        Some(Self { name: name.into(), in_si: quantity.size_of(name)? })
    }

    /// Like [`of`](Self::of), with a message for a name that is no unit of `quantity`.
    pub fn known(quantity: Quantity, name: &str) -> Result<Self, Message> {
        Self::of(quantity, name).ok_or_else(|| quantity.unknown_unit(name))
    }
}

/// What a heading says.
pub(crate) struct Match {
    pub column: Column,
    pub key: String,
    /// Its unit if it names one, or why the column cannot have the unit that it names.
    pub unit: Result<Option<NamedUnit>, Message>,
}

/// The columns of one kind of table, by each of their headings.
pub(crate) struct Vocabulary {
    pub columns: Vec<Column>,
    by_name: HashMap<String, Vec<Column>>,
}

impl Vocabulary {
    pub fn new(lists: &[&[Column]]) -> Self {
        let columns: Vec<Column> = lists.concat().iter().chain([&NOTES]).flat_map(Column::spelt_out).collect();
        let mut by_name: HashMap<String, Vec<Column>> = HashMap::new();
        for column in &columns {
            for name in column.names() {
                by_name.entry(name).or_default().push(*column);
            }
        }
        Self { columns, by_name }
    }

    /// The column that a heading names.
    pub fn find(&self, heading: &str) -> Option<Match> {
        self.find_free(heading, |_| false)
    }

    /// Like [`find`](Self::find), but a column that `is_taken` by an earlier heading is the last resort.
    pub fn find_free(&self, heading: &str, is_taken: impl Fn(&Column) -> bool) -> Option<Match> {
        if heading.len() > LONGEST_HEADING {
            return None;
        }
        let mut last_resort = None;
        for (name, unit) in readings(heading) {
            for key in keys(&name) {
                for &column in self.by_name.get(&key).into_iter().flatten() {
                    let found = Match { column, key: key.clone(), unit: unit_for(&column, unit.as_deref()) };
                    if found.unit.is_ok() && !is_taken(&column) {
                        return Some(found);
                    }
                    // Without brackets, a unit that does not fit is no unit: `b/t` is a ratio.
                    if found.unit.is_ok() || heading.contains(BRACKETS) {
                        last_resort.get_or_insert(found);
                    }
                }
                if last_resort.as_ref().is_some_and(|found| found.unit.is_ok()) {
                    return last_resort;
                }
            }
        }
        last_resort
    }
}

/// The unit that a cell holds alone, with or without brackets. It is empty for a dash.
pub(crate) fn lone_unit(text: &str) -> Option<&str> {
    let bare = text.trim_matches(['(', ')', '[', ']', ' ']);
    if bare != "1" && NO_UNIT.contains(&bare) { Some("") } else { is_unit(bare).then_some(bare) }
}

/// The unit at the end of a heading, if it is a known one.
pub(crate) fn unit_in(heading: &str) -> Option<String> {
    readings(heading).into_iter().filter_map(|(_, unit)| unit).find(|unit| is_unit(unit))
}

/// Each way to part a heading into a name and what may be its unit.
fn readings(heading: &str) -> Vec<(String, Option<String>)> {
    let heading: String = heading.chars().map(narrow).collect();
    let heading = if heading.trim() == "#" { "id".into() } else { heading };
    let mut readings = Vec::new();
    if let Some((before, rest)) = heading.split_once(BRACKETS) {
        let (inside, after) = rest.rsplit_once([')', ']', '}']).unwrap_or((rest, ""));
        // The brackets of `Node (start)` hold part of the name.
        if !is_unit(inside) {
            readings.push((heading.clone(), None));
        }
        readings.push((format!("{before} {after}"), Some(inside.trim().into())));
        return readings;
    }
    let separators = heading.match_indices([' ', '_', ',', '/', '-', '\n']);
    for (at, _) in separators.filter(|&(at, _)| is_unit(&heading[at + 1..])) {
        readings.push((heading[..at].into(), Some(heading[at + 1..].trim().into())));
    }
    readings.push((heading, None));
    readings
}

fn narrow(letter: char) -> char {
    if ('\u{ff01}'..='\u{ff5e}').contains(&letter) { letter.nfkc().next().unwrap_or(letter) } else { letter }
}

/// The plain words by which a name may be known, the most exact first.
fn keys(name: &str) -> Vec<String> {
    let all = words(&name.replace("d'", " ").replace("d’", " "));
    let mut keys = Vec::new();
    for left_out in [&[][..], &[PARTICLES], &[LABEL_WORDS], &[PARTICLES, LABEL_WORDS]] {
        let mut kept: Vec<&str> = all.iter().map(String::as_str).collect();
        kept.retain(|word| !left_out.iter().any(|list| is_among(word, list)));
        keys.push(kept.concat());
        if kept.len() == 2 && kept.iter().any(|word| word.len() > 2) {
            kept.reverse();
            keys.push(kept.concat());
        }
    }
    // `Número do nó` is made of such words alone.
    if let [first, .., last] = &all[..]
        && is_among(first, LABEL_WORDS)
        && last == "no"
    {
        keys.push("no".into());
    }
    keys.retain(|key| !key.is_empty());
    keys.dedup();
    keys
}

fn unit_for(column: &Column, unit: Option<&str>) -> Result<Option<NamedUnit>, Message> {
    let Some(unit) = unit.filter(|unit| !NO_UNIT.contains(unit)) else { return Ok(None) };
    let is_misplaced = match column.content {
        Content::Measure(quantity) => return NamedUnit::known(quantity, unit).map(Some),
        Content::Ratio => unit == "%" || is_unit(unit),
        Content::Text | Content::Flag => is_unit(unit),
        Content::Zero(_) | Content::Unused => false,
    };
    if is_misplaced { Err(format!("the {} has no unit, not {unit:?}", column.field).into()) } else { Ok(None) }
}
