//! A table's values, and how they are shown to people.

use serde::Serialize;

use crate::number::{figure, percent};

/// One value. It serialises as null, a number or a string.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Cell {
    /// No value. People see a dash.
    Empty,
    /// A number at full precision.
    Number(f64),
    /// Text, which no format takes for markup or a formula.
    Text(String),
    /// Text that a program would misread, such as `007`. CSV and workbooks put an apostrophe before it.
    Literal(String),
}

/// How people see a column. Programs get its numbers unrounded.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Style {
    /// Aligned left, and unrounded. All other styles are aligned right.
    Label,
    /// Unrounded.
    Exact,
    /// Rounded to so many significant digits.
    Digits(usize),
    /// Rounded, with noise shown as 0.
    DigitsAbove {
        /// The significant digits.
        digits: usize,
        /// The magnitude below which a number is noise.
        noise: f64,
    },
    /// A share as a whole percentage.
    Percent,
    /// A utilisation as a [percentage](percent).
    Utilization,
}

impl Cell {
    /// The text that people see. Control characters become spaces.
    pub fn show(&self, style: Style) -> String {
        match *self {
            Self::Empty => "-".into(),
            Self::Text(ref text) | Self::Literal(ref text) => text.replace(char::is_control, " "),
            Self::Number(number) => match style {
                Style::Label | Style::Exact => number.to_string(),
                Style::DigitsAbove { noise, .. } if number.abs() < noise => "0".into(),
                Style::Digits(digits) | Style::DigitsAbove { digits, .. } => figure(number, digits),
                Style::Percent => format!("{:.0}%", 100.0 * number),
                Style::Utilization => percent(number),
            },
        }
    }
}

/// Text after an apostrophe, which tells an import to take it as it stands. A closing one protects its end.
pub(super) fn marked_as_literal(text: &str) -> String {
    let needs_closing =
        text.ends_with(|letter: char| letter.is_whitespace() || matches!(letter, '\'' | '\u{feff}' | '\u{200b}'));
    format!("'{text}{}", if needs_closing { "'" } else { "" })
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        Self::from(if flag { "yes" } else { "no" })
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}
