//! Numbers as spreadsheets write them: with a decimal point or comma, marks between thousands, a sign before, behind
//! or as brackets, and perhaps a unit.

use unicode_normalization::UnicodeNormalization;

use super::record::{Cell, CellKind};
use crate::diagnostic::Message;

/// What is known of a table's decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DecimalMark {
    /// Whether some number can be read only with a decimal point.
    point_seen: bool,
    /// Whether some number can be read only with a decimal comma.
    comma_seen: bool,
    separator: Option<u8>,
    is_chosen: bool,
}

impl DecimalMark {
    pub fn of<'a>(cells: impl Iterator<Item = &'a Cell>, separator: Option<u8>) -> Self {
        let mut mark = Self { separator, ..Self::default() };
        for cell in cells.filter(|cell| cell.kind == CellKind::Typed && cell.text.contains(['.', ','])) {
            let Readings { with_point, with_comma } = Readings::of(&split_unit(&cell.text).0);
            mark.point_seen |= with_point.is_some() && with_comma.is_none();
            mark.comma_seen |= with_comma.is_some() && with_point.is_none();
        }
        mark
    }

    pub fn chosen(mark: char) -> Self {
        Self { point_seen: mark != ',', comma_seen: mark == ',', separator: None, is_chosen: true }
    }

    /// A table that shows no mark of its own takes that of the others that were saved in the same way.
    pub fn or_that_of(self, all: &[Self]) -> Self {
        if self.point_seen || self.comma_seen {
            return self;
        }
        let alike = || all.iter().filter(|other| other.separator == self.separator);
        let point_seen = alike().any(|other| other.point_seen);
        Self { point_seen, comma_seen: alike().any(|other| other.comma_seen), ..self }
    }

    /// A cell's number, and what follows it.
    pub fn read(self, cell: &Cell) -> Result<(f64, Option<&str>), Message> {
        match cell.kind {
            CellKind::Number(value) => Ok((value, None)),
            CellKind::Error => Err(format!("the cell holds {}", cell.text).into()),
            CellKind::Typed | CellKind::Literal => {
                let (number, unit) = split_unit(&cell.text);
                Ok((self.parse(&number)?, unit))
            }
        }
    }

    /// A cell's number, if it can be read, whatever unit follows it.
    pub fn value(self, cell: &Cell) -> Option<f64> {
        Some(self.read(cell).ok()?.0)
    }

    /// A number without a unit.
    pub fn parse(self, text: &str) -> Result<f64, Message> {
        let Readings { with_point, with_comma } = Readings::of(text);
        match (with_point, with_comma) {
            (None, None) => Err(format!("{text:?} is not a number").into()),
            (Some(value), None) | (None, Some(value)) => Ok(value),
            (Some(point), Some(comma)) if point == comma || self.is_surely_point(text) => Ok(point),
            (Some(_), Some(comma)) if self.is_surely_comma(text) => Ok(comma),
            (Some(point), Some(comma)) => Err(Message::hinted(
                format!("{text:?} could mean {point} or {comma}"),
                "write it without a thousands mark or with four decimals, or import it with --decimal point or \
                 --decimal comma",
            )),
        }
    }

    /// Whether a cell such as `1.500` has a decimal point. A file with commas between its columns implies one.
    fn is_surely_point(self, text: &str) -> bool {
        !self.comma_seen && (self.point_seen || (self.separator == Some(b',') && text.contains('.')))
    }

    /// Whether such a cell has a decimal comma. A point is taken for a thousands mark only in a file with semicolons.
    fn is_surely_comma(self, text: &str) -> bool {
        let fits = !text.contains('.') || self.separator == Some(b';') || self.is_chosen;
        self.comma_seen && !self.point_seen && fits
    }
}

/// Whether a cell holds a number, by any reading and with any unit.
pub(crate) fn is_numeric(cell: &Cell) -> bool {
    match cell.kind {
        CellKind::Number(_) => true,
        CellKind::Typed => {
            let Readings { with_point, with_comma } = Readings::of(&split_unit(&cell.text).0);
            with_point.or(with_comma).is_some()
        }
        CellKind::Literal | CellKind::Error => false,
    }
}

/// Parts `12.5 kN` or `(12.5 kN)` into its number and its unit.
pub(crate) fn split_unit(text: &str) -> (String, Option<&str>) {
    let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let inner = bracketed.unwrap_or(text);
    let starts_unit = |&(at, letter): &(usize, char)| {
        let rest = &inner[at + letter.len_utf8()..];
        let continues_with_digit = rest.trim_start_matches(['+', '-', '−']).starts_with(char::is_numeric);
        match letter {
            'e' | 'E' | '\'' => !continues_with_digit,
            other => other.is_alphabetic() || matches!(other, '"' | '%' | '°'),
        }
    };
    match inner.char_indices().find(starts_unit) {
        Some((at, _)) if at > 0 => {
            let number = inner[..at].trim();
            (if bracketed.is_some() { format!("({number})") } else { number.into() }, Some(inner[at..].trim()))
        }
        _ => (text.into(), None),
    }
}

/// A cell's value under each decimal mark.
struct Readings {
    with_point: Option<f64>,
    with_comma: Option<f64>,
}

impl Readings {
    fn of(cell: &str) -> Self {
        let text = with_plain_signs_and_spaces(cell);
        Self { with_point: read(&text, '.', ','), with_comma: read(&text, ',', '.') }
    }
}

fn with_plain_signs_and_spaces(cell: &str) -> String {
    let plain = cell.chars().flat_map(|letter| match letter {
        '−' | '–' | '‐' | '‑' => '-'.nfkc(),
        '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => ' '.nfkc(),
        // Only the wide forms are made plain: 10² is not 102.
        '\u{ff01}'..='\u{ff5e}' => letter.nfkc(),
        other if other.is_ascii() => other.nfkc(),
        _ => '?'.nfkc(),
    });
    let plain: String = plain.collect();
    let plain = plain.trim();
    let negated = plain.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or_else(|| plain.strip_suffix('-'));
    match negated.or_else(|| plain.strip_prefix('-')) {
        Some(magnitude) => format!("-{}", magnitude.trim()),
        None => plain.into(),
    }
}

fn read(text: &str, decimal_mark: char, thousands_mark: char) -> Option<f64> {
    let (whole, fraction) = text.split_at(text.find(decimal_mark).unwrap_or(text.len()));
    let whole = match [thousands_mark, ' '].into_iter().find(|&mark| whole.contains(mark)) {
        Some(mark) if is_in_thousands(whole, mark) => whole.replace(mark, ""),
        Some(_) => return None,
        None => whole.into(),
    };
    let value: f64 = (whole + &fraction.replacen(decimal_mark, ".", 1)).parse().ok()?;
    value.is_finite().then_some(value)
}

/// Whether `whole` is digits in threes, parted by `mark`.
fn is_in_thousands(whole: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.trim_start_matches(['-', '+']).split(mark);
    let leading = groups.next().unwrap_or_default();
    (1..=3).contains(&leading.len())
        && is_digits(leading)
        && !leading.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_can_be_read_two_ways_follows_its_table_or_is_refused() {
        // The table's other numbers, its separator, and what `1.500` and `1,500` then mean.
        let tables: [(&[&str], u8, _, _); 9] = [
            (&[], b',', Some(1.5), None),
            (&[], b';', None, None),
            (&[], b'\t', None, None),
            (&["0.25"], b',', Some(1.5), Some(1500.0)),
            (&["0.25"], b';', Some(1.5), Some(1500.0)),
            (&["0,25"], b',', None, Some(1.5)),
            (&["0,25"], b';', Some(1500.0), Some(1.5)),
            (&["0.25", "0,25"], b',', None, None),
            (&["0.25", "0,25"], b';', None, None),
        ];
        for (others, separator, with_point, with_comma) in tables {
            let cells: Vec<Cell> = others.iter().map(|text| Cell::typed(text)).collect();
            let mark = DecimalMark::of(cells.iter(), Some(separator));
            assert_eq!((mark.parse("1.500").ok(), mark.parse("1,500").ok()), (with_point, with_comma), "{mark:?}");
            assert_eq!(mark.parse("−12 345,5"), Ok(-12345.5));
        }
    }

    #[test]
    fn a_sign_may_stand_anywhere_but_only_once() {
        let read = |text| DecimalMark::default().parse(&split_unit(text).0).ok();
        for text in ["(7.5)", "7.5-", "− 7.5", "(7.5 kN)", "(7.5) kN", "-75E-1kN", "－７.５"] {
            assert_eq!(read(text), Some(-7.5), "{text}");
        }
        assert_eq!(["(-7.5)", "-7.5-", "10²", "inf", "NaN"].map(read), [None; 5]);
    }
}
