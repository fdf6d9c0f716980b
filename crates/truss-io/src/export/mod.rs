//! Writing tables and drawings for other programs.

mod cells;
mod csv;
mod load_cases;
mod model;
mod picture;
mod variables;
mod workbook;

pub(crate) use csv::numbers_as_csv;
pub use csv::{tables_from_csv, to_csv};
pub use model::model_tables;
pub use picture::{Arrow, Bar, Joint, LegendEntry, Picture};
pub use workbook::to_workbook;

use crate::description::Id;
use crate::tables::{Cell, CellKind, is_ditto, is_total_word, whole_number};

/// A table to be written.
#[derive(Clone, Debug)]
pub struct OutputTable {
    pub name: String,
    /// The line above its header in a workbook.
    pub help: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Empty,
    Number(f64),
    Text(String),
    /// Text that an import must not take for a number, or for a slip of another name.
    Literal(String),
}

impl OutputTable {
    /// With the line of help of the kind of table that it is named as, if any.
    pub fn new(name: &str, header: impl IntoIterator<Item = impl Into<String>>, rows: Vec<Vec<Value>>) -> Self {
        let help = crate::tables::Kind::called(name).map_or("", |kind| kind.help);
        Self { name: name.into(), help: help.into(), header: header.into_iter().map(Into::into).collect(), rows }
    }

    #[must_use]
    pub fn with_help(self, help: &str) -> Self {
        Self { help: help.into(), ..self }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Text(if flag { "yes" } else { "no" }.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        let read = Cell::typed(text);
        let is_misread =
            read.text != text || read.kind != CellKind::Typed || is_total_word(text) || text.ends_with('"');
        if is_misread || is_ditto(text) || ["", "-", "–", "—"].contains(&text) {
            Self::Literal(text.into())
        } else {
            Self::Text(text.into())
        }
    }
}

impl From<&String> for Value {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<&Id> for Value {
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

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// With the apostrophes by which an import knows to take it as it stands.
fn marked_as_literal(text: &str) -> String {
    let needs_closing =
        text.ends_with(|letter: char| letter.is_whitespace() || matches!(letter, '\'' | '\u{feff}' | '\u{200b}'));
    format!("'{text}{}", if needs_closing { "'" } else { "" })
}
