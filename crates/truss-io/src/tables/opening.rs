//! Makes a [`Table`] of a sheet, and refuses one that has anything in it that might matter and is not understood.

use super::header::{self, Header, Knowledge};
use super::headerless::choose_header;
use super::heading::Vocabulary;
use super::kind::Kind;
use super::matching::match_headings;
use super::number::DecimalMark;
use super::sheet::Sheet;
use super::table::Table;
use super::unit_hints::{take_units_from_cells, take_units_from_titles};
use super::words::plain;
use super::{body, degrees, unknown};
use crate::choices::{Choices, Mapping};
use crate::fault::Error;
use crate::log::Log;

/// Opens the tables of one import.
pub(super) struct Opener<'a> {
    pub choices: &'a Choices,
    /// Whether each of the mappings of columns has found its heading.
    is_used: Vec<bool>,
    /// What the tables so far have shown.
    pub decimal_marks: Vec<DecimalMark>,
    /// Of the truss, once its nodes have been opened.
    pub dimension: usize,
    /// The loose names of the load cases, once they have been read.
    pub case_names: Vec<String>,
    /// Whether a column that is not understood only draws a warning.
    pub is_lenient: bool,
}

impl<'a> Opener<'a> {
    pub fn new(choices: &'a Choices) -> Self {
        Self {
            choices,
            is_used: vec![false; choices.columns.len()],
            decimal_marks: Vec::new(),
            dimension: 2,
            case_names: Vec::new(),
            is_lenient: false,
        }
    }

    pub fn unused_mappings(&self) -> impl Iterator<Item = &Mapping> {
        self.choices.columns.iter().zip(&self.is_used).filter(|&(_, is_used)| !is_used).map(|(mapping, _)| mapping)
    }

    /// Whether a sheet's header has what this kind of table needs, and little else.
    pub fn recognises(&self, sheet: &Sheet, kind: &Kind) -> bool {
        let vocabulary = Vocabulary::new(kind.columns);
        let Some(header) = header::find(sheet, &self.knowledge(kind, &vocabulary)) else { return false };
        let found: Vec<_> = header.texts.iter().filter_map(|text| vocabulary.find(text, |_| false)).collect();
        let has = |field: &&str| found.iter().any(|found| found.column.field == *field && found.unit.is_ok());
        !kind.telltales.is_empty() && kind.telltales.iter().all(|fields| fields.iter().any(has))
    }

    pub fn open(&mut self, sheet: &Sheet, kind: &Kind, log: &mut Log) -> Result<Table, Error> {
        let vocabulary = Vocabulary::new(kind.columns);
        let knowledge = self.knowledge(kind, &vocabulary);
        let header = choose_header(sheet, kind, &knowledge, self.dimension, log)?;
        let mut table = Table {
            what: kind.name,
            name: String::new(),
            path: sheet.path.clone(),
            title: header.titles.iter().flat_map(|row| &row.cells).map(|cell| plain(&cell.text)).collect(),
            mentions_fahrenheit: false,
            header_line: header.line,
            headings: Vec::new(),
            records: body::records(sheet, &header)?,
            decimal_mark: DecimalMark::default(),
        };
        let mut cells = header.titles.iter().chain(&table.records).flat_map(|row| &row.cells);
        table.mentions_fahrenheit = cells.any(|cell| degrees::mentions_fahrenheit(&cell.text));
        let strangers = match_headings(&mut table, &header, &knowledge, &mut self.is_used, log);
        let strangers = (kind.explains_columns)(&mut table, &header.texts, strangers);
        require_columns(&table, &header, &vocabulary, kind)?;
        body::refuse_shifted_rows(&table, &header, log);
        body::drop_other_rows(&mut table);
        if table.records.is_empty() && kind.needs_rows {
            return Err(table.place().error("has no rows below its header"));
        }
        if table.records.is_empty() && !strangers.is_empty() {
            return Err(table
                .header_place()
                .error(format!("is neither a header that is understood nor has one above it. {}", kind.help)));
        }
        unknown::judge(&table, &header, &strangers, &vocabulary, self.is_lenient, log);

        let numeric = table.headings.iter().filter(|heading| heading.column.is_numeric());
        let seen = DecimalMark::of(numeric.flat_map(|heading| table.cells(heading)), header.separator);
        self.decimal_marks.push(seen);
        table.decimal_mark =
            self.choices.decimal_mark.map_or(seen.or_that_of(&self.decimal_marks), DecimalMark::chosen);
        take_units_from_cells(&mut table, log);
        take_units_from_titles(&mut table, &header.titles, log);
        Ok(table)
    }

    fn knowledge<'k>(&self, kind: &Kind, vocabulary: &'k Vocabulary) -> Knowledge<'k> {
        let mappings = self.choices.columns.iter().enumerate().filter_map(|(index, mapping)| {
            let from = match mapping.from.split_once(':').and_then(|(table, rest)| Some((Kind::called(table)?, rest))) {
                Some((meant, rest)) => Some(rest).filter(|_| meant.name == kind.name)?,
                None => &mapping.from,
            };
            let applies = mapping.ignores() || vocabulary.find(&mapping.to, |_| false).is_some();
            applies.then(|| (index, Mapping { from: from.trim().into(), to: mapping.to.clone() }))
        });
        let other_names = if kind.name == "combinations" { self.case_names.clone() } else { Vec::new() };
        Knowledge { vocabulary, mappings: mappings.collect(), other_names }
    }
}

fn require_columns(table: &Table, header: &Header, vocabulary: &Vocabulary, kind: &Kind) -> Result<(), Error> {
    let missing =
        vocabulary.columns.iter().filter(|column| column.is_required && table.heading(column.field).is_none());
    let missing: Vec<_> = missing.map(|column| column.field).collect();
    let cause = if header.texts.iter().all(String::is_empty) && table.headings.is_empty() {
        let what = kind.name;
        format!(
            "has no header, and its columns could mean several things; add one, or name each as in --column \"{what}:#1=FIELD\". {}",
            kind.help
        )
    } else if let Some(first) = missing.first() {
        format!(
            "the header needs the columns {}, but has {:.200}; rename a column, or import it with --column \"HEADING={first}\"",
            missing.join(", "),
            header.texts.join(", ")
        )
    } else {
        return Ok(());
    };
    Err(table.header_place().error(cause))
}
