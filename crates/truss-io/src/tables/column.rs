//! The columns that a table may have, and how its headings are matched to them.

use crate::log::{Log, Place};
use crate::suggestion::{nearest, suggestion};
use crate::units::Quantity;

/// Headings of columns that are for people to read.
const IGNORED: [&str; 6] = ["note", "notes", "comment", "comments", "description", "remarks"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Content {
    Text,
    /// Numbers without a unit.
    Ratio,
    Measure(Quantity),
}

/// A column that a table may have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    /// Its name and then its other names, parted by spaces.
    names: &'static str,
    pub content: Content,
    pub is_required: bool,
}

impl Column {
    pub const fn text(names: &'static str) -> Self {
        Self { names, content: Content::Text, is_required: false }
    }

    pub const fn ratio(names: &'static str) -> Self {
        Self { names, content: Content::Ratio, is_required: false }
    }

    pub const fn of(quantity: Quantity, names: &'static str) -> Self {
        Self { names, content: Content::Measure(quantity), is_required: false }
    }

    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }

    pub fn is_in(&self, header: &[String]) -> bool {
        header.iter().any(|heading| self.is_called(heading))
    }

    fn is_called(&self, heading: &str) -> bool {
        let (name, _) = split_unit(heading);
        let name = letters_and_digits(name);
        self.names.split(' ').any(|known| letters_and_digits(known) == name)
    }
}

fn letters_and_digits(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Parts `area (cm2)` or `area [cm2]`.
fn split_unit(heading: &str) -> (&str, Option<&str>) {
    let Some((name, unit)) = heading.split_once(['(', '[']) else { return (heading, None) };
    (name, Some(unit.trim_end_matches([')', ']']).trim()))
}

/// A column that a table does have.
#[derive(Debug)]
pub(super) struct Heading {
    pub column: Column,
    pub position: usize,
    pub unit: Option<HeadingUnit>,
}

#[derive(Debug)]
pub(super) struct HeadingUnit {
    pub name: String,
    pub in_si: f64,
}

/// Finds the column of each heading, and logs those that are unknown or repeated.
pub(super) fn match_headings(header: &[String], columns: &[Column], place: Place<'_>, log: &mut Log) -> Vec<Heading> {
    let absent: Vec<Column> = columns.iter().copied().filter(|column| !column.is_in(header)).collect();
    let mut headings: Vec<Heading> = Vec::new();
    for (position, heading) in header.iter().enumerate().filter(|(_, heading)| !heading.is_empty()) {
        let Some(&column) = columns.iter().find(|column| column.is_called(heading)) else {
            report_unknown(heading, &absent, place, log);
            continue;
        };
        if headings.iter().any(|earlier| earlier.column.names == column.names) {
            log.fault(place, format!("two columns give the {}; remove or rename {heading:?}", column.name()));
        }
        let unit = match (column.content, split_unit(heading)) {
            (Content::Measure(quantity), (_, Some(name))) => {
                quantity.read_unit(name, place, log).map(|in_si| HeadingUnit { name: name.into(), in_si })
            }
            _ => None,
        };
        headings.push(Heading { column, position, unit });
    }
    headings
}

/// An unknown heading is a fault where it may stand for one of the `absent` columns, and otherwise a warning.
fn report_unknown(heading: &str, absent: &[Column], place: Place<'_>, log: &mut Log) {
    let (name, unit) = split_unit(heading);
    if IGNORED.contains(&letters_and_digits(name).as_str()) {
        return;
    }
    let absent_names: Vec<_> = absent.iter().map(Column::name).collect();
    let holds_forces = unit.is_some_and(|unit| Quantity::Force.size_of(unit).is_some());
    let lacks_a_force = absent.iter().any(|column| column.content == Content::Measure(Quantity::Force));
    if let Some(meant) = nearest(name, &absent_names) {
        log.fault(place, format!("unknown column {heading:?}; did you mean {meant:?}?"));
    } else if holds_forces && lacks_a_force {
        let hint = suggestion(name, absent_names);
        log.fault(place, format!("the column {heading:?} holds forces, but is not a known one{hint}"));
    } else {
        log.warn(place, format!("the column {heading:?} is not used"));
    }
}
