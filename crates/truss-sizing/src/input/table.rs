//! A table saved from a spreadsheet.

use std::path::{Path, PathBuf};

use super::number::Marks;
use crate::fault::{Log, Place, nearest, suggestion};
use crate::units::{Quantity, Units};
use crate::{Error, Id};

/// How many rows of titles and notes may stand above the header.
const HEADER_WITHIN: usize = 50;
const MOST_ROWS: usize = 1_000_000;
const IGNORED: [&str; 6] = ["note", "notes", "comment", "comments", "description", "remarks"];

/// A column that a table may have. `names` lists its name and then its other names, parted by spaces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    names: &'static str,
    required: bool,
    numeric: bool,
    quantity: Option<Quantity>,
}

impl Column {
    pub const fn text(names: &'static str) -> Self {
        Self { names, required: false, numeric: false, quantity: None }
    }

    pub const fn ratio(names: &'static str) -> Self {
        Self { numeric: true, ..Self::text(names) }
    }

    pub const fn of(quantity: Quantity, names: &'static str) -> Self {
        Self { quantity: Some(quantity), ..Self::ratio(names) }
    }

    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }

    fn is_called(&self, heading: &str) -> bool {
        self.names.split(' ').any(|name| squash(name) == squash(split_unit(heading).0))
    }
}

fn squash(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Parts `area (cm2)` or `area [cm2]`.
fn split_unit(heading: &str) -> (&str, Option<&str>) {
    let Some((name, unit)) = heading.split_once(['(', '[']) else { return (heading, None) };
    (name, Some(unit.trim_end_matches([')', ']']).trim()))
}

#[derive(Debug)]
struct Found {
    column: Column,
    position: usize,
    /// The unit in the heading, with its size in SI.
    unit: Option<(String, f64)>,
}

#[derive(Debug)]
pub(crate) struct Table {
    pub path: PathBuf,
    found: Vec<Found>,
    rows: Vec<(usize, Vec<String>)>,
    marks: Marks,
}

/// Each row that is not blank, with its line.
fn records(text: &str, separator: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let rows = reader.into_records().flatten().map(|record| {
        // A record's position is where the one before it ended, ahead of any empty lines.
        let (line, byte) = record.position().map_or((1, 0), |position| (position.line(), position.byte()));
        let skipped = text.as_bytes()[byte as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        (line as usize + skipped, record.iter().map(clean).collect::<Vec<_>>())
    });
    rows.filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()))
}

fn clean(cell: &str) -> String {
    let cell = cell.trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}'));
    // Quotes are left on after a space, and in the form ="007" that protects leading zeros.
    let quoted = cell.strip_prefix("=\"").or(cell.strip_prefix('"')).and_then(|cell| cell.strip_suffix('"'));
    quoted.unwrap_or(cell).into()
}

impl Table {
    pub fn read(path: &Path, columns: &[Column], log: &mut Log) -> Result<Self, Error> {
        Self::parse(&super::text::read_text(path)?, path, columns, log)
    }

    pub fn parse(text: &str, path: &Path, columns: &[Column], log: &mut Log) -> Result<Self, Error> {
        let place = Place::file(path);
        let named = |cells: &[String], column: &Column| cells.iter().any(|cell| column.is_called(cell));
        let candidates = [b',', b';', b'\t', b'|'].into_iter().flat_map(|separator| {
            records(text, separator).take(HEADER_WITHIN).map(move |(line, cells)| (separator, line, cells))
        });
        let known = |cells: &[String]| columns.iter().filter(|column| named(cells, column)).count();
        let best = candidates.min_by_key(|(_, line, cells)| (std::cmp::Reverse(known(cells)), *line));
        let (separator, line, header) = best.ok_or_else(|| place.error("is empty, but a table was expected"))?;
        let missing: Vec<_> = columns.iter().filter(|c| c.required && !named(&header, c)).map(Column::name).collect();
        if !missing.is_empty() {
            let (missing, found) = (missing.join(", "), header.join(", "));
            return Err(place
                .line(line)
                .error(format!("the header needs the columns {missing}, but has {found:.200}")));
        }
        let found = match_columns(&header, columns, place.line(line), log);
        let body = records(text, separator).filter(|(other, cells)| *other > line && *cells != header);
        let rows: Vec<_> = body.take(MOST_ROWS + 1).collect();
        if rows.len() > MOST_ROWS {
            return Err(place.error(format!("has more rows than the limit of {MOST_ROWS}")));
        }
        let width = header.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        for (line, _) in rows.iter().filter(|(_, cells)| cells.iter().skip(width).any(|cell| !cell.is_empty())) {
            log.fault(
                place.line(*line),
                "has more cells than the header; between commas, a decimal comma needs quotes",
            );
        }
        let numeric = found.iter().filter(|found| found.column.numeric);
        let cells = numeric.flat_map(|found| rows.iter().filter_map(|(_, cells)| cells.get(found.position)));
        let marks = Marks::of(cells.map(String::as_str), separator);
        Ok(Self { path: path.into(), found, rows, marks })
    }

    fn find(&self, name: &str) -> Option<&Found> {
        self.found.iter().find(|found| found.column.name() == name)
    }

    /// The first unit that a heading gives for `quantity`.
    pub fn unit(&self, quantity: Quantity) -> Option<&str> {
        let mut found = self.found.iter().filter(|found| found.column.quantity == Some(quantity));
        found.find_map(|found| Some(found.unit.as_ref()?.0.as_str()))
    }

    /// Whether any row has a value in the column.
    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some_and(|found| {
            self.rows.iter().any(|(_, cells)| cells.get(found.position).is_some_and(|cell| !cell.is_empty()))
        })
    }

    /// Makes an entry of each row, and returns them with their lines. Faulty rows are logged and left out.
    pub fn entries<T>(
        &self,
        units: &Units,
        log: &mut Log,
        mut entry: impl FnMut(&mut Row<'_>) -> T,
    ) -> (Vec<T>, Vec<usize>) {
        let made = self.rows.iter().filter_map(|(line, cells)| {
            let faults = log.count();
            let made = entry(&mut Row { table: self, line: *line, cells, units, log });
            (log.count() == faults).then_some((made, *line))
        });
        made.unzip()
    }
}

fn match_columns(header: &[String], columns: &[Column], place: Place<'_>, log: &mut Log) -> Vec<Found> {
    let mut found: Vec<Found> = Vec::new();
    let absent = columns.iter().filter(|column| !header.iter().any(|heading| column.is_called(heading)));
    let absent: Vec<_> = absent.map(Column::name).collect();
    let loses_a_load = |unit| {
        Quantity::Force.size_of(unit).is_some()
            && columns.iter().any(|column| column.quantity == Some(Quantity::Force) && absent.contains(&column.name()))
    };
    for (position, heading) in header.iter().enumerate().filter(|(_, heading)| !heading.is_empty()) {
        let (name, unit) = split_unit(heading);
        let Some(&column) = columns.iter().find(|column| column.is_called(heading)) else {
            match nearest(name, &absent) {
                _ if IGNORED.contains(&squash(name).as_str()) => {}
                Some(meant) => log.fault(place, format!("unknown column {heading:?}; did you mean {meant:?}?")),
                None if unit.is_some_and(loses_a_load) => {
                    let hint = suggestion(name, absent.iter().copied());
                    log.fault(place, format!("the column {heading:?} holds forces, but is not a known one{hint}"));
                }
                None => log.warn(place, format!("the column {heading:?} is not used")),
            }
            continue;
        };
        if found.iter().any(|found| found.column.names == column.names) {
            log.fault(place, format!("two columns give the {}; remove or rename {heading:?}", column.name()));
        }
        let unit = column.quantity.zip(unit).and_then(|(quantity, unit)| {
            let size = quantity.size_of(unit);
            if size.is_none() {
                log.fault(place, quantity.unknown(unit));
            }
            Some((unit.to_owned(), size?))
        });
        found.push(Found { column, position, unit });
    }
    found
}

/// One row. A cell that cannot be read is logged, and gives a stand-in value.
pub(crate) struct Row<'a> {
    table: &'a Table,
    line: usize,
    cells: &'a [String],
    units: &'a Units,
    log: &'a mut Log,
}

impl Row<'_> {
    pub fn fault(&mut self, message: String) {
        self.log.fault(Place::file(&self.table.path).line(self.line), message);
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.cells.get(self.table.find(name)?.position).filter(|cell| !cell.is_empty()).cloned()
    }

    pub fn need<T: Default>(&mut self, name: &str, read: impl FnOnce(&mut Self, &str) -> Option<T>) -> T {
        if self.text(name).is_none() {
            self.fault(format!("the cell in column {name:?} is empty"));
        }
        read(self, name).unwrap_or_default()
    }

    pub fn label(&mut self, name: &str) -> String {
        self.need(name, |row, name| row.text(name))
    }

    /// A whole number stays one even where the cell's format has added decimals.
    pub fn id(&mut self, name: &str) -> Id {
        let text = self.label(name);
        let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros)).unwrap_or(&text);
        whole.parse().ok().filter(|number: &i64| number.to_string() == whole).map_or(Id::Text(text), Id::Number)
    }

    /// A number in the model's units.
    pub fn number(&mut self, name: &str) -> Option<f64> {
        let (cell, found) = (self.text(name)?, self.table.find(name)?);
        let value =
            self.table.marks.parse(&cell).map_err(|cause| self.fault(format!("in column {name:?}, {cause}"))).ok()?;
        Some(match (found.column.quantity, &found.unit) {
            (Some(quantity), Some((_, size))) => value * (size / self.units.size(quantity)),
            _ => value,
        })
    }

    pub fn flag(&mut self, name: &str) -> Option<bool> {
        let cell = self.text(name)?;
        match cell.to_lowercase().as_str() {
            "yes" | "y" | "true" | "1" | "x" => Some(true),
            "no" | "n" | "false" | "0" => Some(false),
            _ => {
                self.fault(format!("in column {name:?}, {cell:?} must be yes or no"));
                None
            }
        }
    }
}
