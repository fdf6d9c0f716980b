//! Makes a [`Table`] of a sheet, and refuses one that has anything in it that might matter and is not understood.

use std::collections::HashSet;

use super::unknown;
use crate::choices::{Choices, Mapping};
use crate::diagnostic::{Error, Log, Message, Place};
use crate::tables::cells::{DecimalMark, Sheet, loose, plain};
use crate::tables::headers::{
    Kind, KnownNames, MappedColumn, Table, TableMapping, Vocabulary, body, choose_header, header, match_headings,
};
use crate::tables::kinds::grades;
use crate::tables::kinds::materials::USUAL_GRADE;
use crate::tables::units::{mentions_fahrenheit, take_units_from_cells, take_units_from_titles};

/// Opens the tables of one import.
#[derive(Default)]
pub(crate) struct Opener {
    pub choices: Choices,
    /// The columns that each mapping has found.
    mapped_columns: Vec<Vec<MappedColumn>>,
    /// The decimal marks of the tables opened so far.
    pub decimal_marks: Vec<DecimalMark>,
    /// The dimension of the truss, or 2 until the nodes have been opened.
    pub dimension: usize,
    /// The loose names of the load cases, once they have been read.
    pub case_names: Vec<String>,
    /// Whether a column that is not understood only draws a warning.
    pub is_lenient: bool,
    /// The names of each material that a catalogue's sections will have, where that is known.
    pub steels: Vec<[String; 2]>,
    /// The fault to report if the usual steel is assumed, since a table seems to name another.
    pub other_steel: Option<Error>,
    /// The fault to report if all tubes are taken as hot-finished, since a table speaks of cold forming.
    pub cold_forming: Option<Error>,
    /// The ids of the nodes, once they have been read.
    pub node_names: HashSet<String>,
}

impl Opener {
    pub fn new(choices: Choices) -> Self {
        Self { mapped_columns: vec![Vec::new(); choices.columns.len()], choices, dimension: 2, ..Self::default() }
    }

    /// Refuses a mapping that has found no column, or columns that mean different things.
    pub fn check_mappings(&self, place: Place<'_>, log: &mut Log) {
        for (Mapping { from, to }, mapped_columns) in self.choices.columns.iter().zip(&self.mapped_columns) {
            let Some(first) = mapped_columns.first() else {
                let cause = format!("no table has a column {from:?} that could be read as {to:?}");
                let hint =
                    (!from.contains(':')).then(|| "if one has, put the table's name and a colon before it".into());
                log.fault(place, Message { cause, hint });
                continue;
            };
            if let Some(other) = mapped_columns.iter().find(|other| other.overruled != first.overruled) {
                let hint = format!("say which, with {} or {}", first.option, other.option);
                log.fault(place, Message::hinted(format!("{from:?} names columns that mean different things"), hint));
            }
        }
    }

    /// Whether a sheet's header has what this kind of table needs, and little else.
    pub fn recognises(&self, sheet: &Sheet, name: &str, kind: &Kind) -> bool {
        let known_names = self.known_names(name, kind);
        let Some(header) = header::find(sheet, &known_names) else { return false };
        let found: Vec<_> = header.texts.iter().filter_map(|text| known_names.vocabulary.find(text)).collect();
        let has = |field: &&str| found.iter().any(|found| found.column.field == *field && found.unit.is_ok());
        !kind.identifying_fields.is_empty() && kind.identifying_fields.iter().all(|fields| fields.iter().any(has))
    }

    pub fn open(&mut self, sheet: &Sheet, name: &str, kind: &Kind, log: &mut Log) -> Result<Table, Error> {
        let known_names = self.known_names(name, kind);
        let header = choose_header(sheet, kind, &known_names, self.dimension, log)?;
        let records = body::records(sheet, &header)?;
        let mut cells = header.titles.iter().chain(&records).flat_map(|row| &row.cells);
        let mut table = Table {
            kind_name: kind.name,
            name: name.into(),
            is_named_as_a_kind: Kind::called(name).is_some(),
            path: sheet.path.clone(),
            title: header.titles.iter().flat_map(|row| &row.cells).map(|cell| plain(&cell.text)).collect(),
            mentions_fahrenheit: cells.any(|cell| mentions_fahrenheit(&cell.text)),
            header,
            headings: Vec::new(),
            records,
            decimal_mark: DecimalMark::default(),
        };
        let mut others = match_headings(&mut table, &known_names, &mut self.mapped_columns, log);
        let steels: Vec<_> = others.extract_if(.., |&mut at| unknown::gives_steels(&table, at)).collect();
        (kind.adopt_columns)(&mut table, &mut others);
        let unknown_columns = [steels, others].concat();
        require_columns(&table, &known_names.vocabulary, kind)?;
        body::refuse_shifted_rows(&table, log);
        body::drop_other_rows(&mut table);
        if table.records.is_empty() && kind.needs_rows {
            return Err(table.place().error("has no rows below its header"));
        }
        if table.records.is_empty() && !unknown_columns.is_empty() {
            let cause = format!("is neither a header that is understood nor has one above it. {}", kind.help);
            return Err(table.header_place().error(cause));
        }
        unknown::check(&table, &unknown_columns, &known_names.vocabulary, self.is_lenient, &self.steels, log);
        if self.other_steel.is_none()
            && matches!(kind.name, "sections" | "members" | "groups")
            && table.heading("material").is_none()
            && let Some((line, text)) = grades::other_than(USUAL_GRADE, &table)
        {
            let cause =
                format!("{text:?} seems to name a steel, but the tables give no material, which means {USUAL_GRADE}");
            let hint = "add a table materials, with a name, a youngs_modulus and a yield_stress";
            self.other_steel = Some(table.place().line(line).error(Message::hinted(cause, hint)));
        }
        if matches!(kind.name, "members" | "groups")
            && let Some((line, text)) = grades::cold_forming(&table, &unknown_columns)
        {
            let cause = format!("{text:?} speaks of cold forming, but its tubes would be checked as hot-finished");
            let hint = "give the cold-formed ones CHS-cold, SHS-cold or RHS-cold in a column catalog";
            self.cold_forming = Some(table.place().line(line).error(Message::hinted(cause, hint)));
        }

        let numeric = table.headings.iter().filter(|heading| heading.column.is_numeric());
        let seen = DecimalMark::of(numeric.flat_map(|heading| table.cells(heading)), table.header.separator);
        self.decimal_marks.push(seen);
        table.decimal_mark =
            self.choices.decimal_mark.map_or(seen.or_that_of(&self.decimal_marks), DecimalMark::chosen);
        take_units_from_cells(&mut table, log);
        take_units_from_titles(&mut table, log);
        Ok(table)
    }

    fn known_names(&self, name: &str, kind: &Kind) -> KnownNames {
        let vocabulary = Vocabulary::new(kind.columns);
        let mappings = self.choices.columns.iter().enumerate().filter_map(|(index, mapping)| {
            let is_this_table = |prefix: &str| {
                loose(prefix) == loose(name) || Kind::called(prefix).is_some_and(|meant| meant.name == kind.name)
            };
            // With any other prefix, it fits only a heading that has the colon too.
            let after_prefix = mapping.from.split_once(':').filter(|(prefix, _)| is_this_table(prefix));
            let from = after_prefix.map_or(mapping.from.as_str(), |(_, rest)| rest);
            let applies = mapping.ignores() || vocabulary.find(&mapping.to).is_some();
            let mapping = Mapping { from: from.trim().into(), to: mapping.to.clone() };
            applies.then_some(TableMapping { index, mapping, has_prefix: after_prefix.is_some() })
        });
        let other_names = if kind.name == "combinations" { self.case_names.clone() } else { Vec::new() };
        KnownNames { mappings: mappings.collect(), vocabulary, other_names }
    }
}

fn require_columns(table: &Table, vocabulary: &Vocabulary, kind: &Kind) -> Result<(), Error> {
    let texts = &table.header.texts;
    let missing =
        vocabulary.columns.iter().filter(|column| column.is_required && table.heading(column.field).is_none());
    let missing: Vec<_> = missing.map(|column| column.field).collect();
    if texts.iter().all(String::is_empty) && table.headings.is_empty() {
        let hint = format!("add one, or name each as in --column \"{}:#1=FIELD\". {}", kind.name, kind.help);
        let cause = "has no header, and its columns could mean several things";
        return Err(table.header_place().error(Message::hinted(cause, hint)));
    }
    let Some(first) = missing.first() else { return Ok(()) };
    let cause = format!("the header needs the columns {}, but has {:.200}", missing.join(", "), texts.join(", "));
    let hint = format!("rename a column, or import it with --column \"HEADING={first}\"");
    Err(table.header_place().error(Message::hinted(cause, hint)))
}
