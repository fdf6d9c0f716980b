//! Numbers as spreadsheets write them: with a decimal point or comma, and perhaps marks between thousands.

/// What a table shows of its decimal mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct DecimalMark {
    /// Whether some number can be read only with a decimal point.
    point_seen: bool,
    /// Whether some number can be read only with a decimal comma.
    comma_seen: bool,
    /// Semicolons part the columns where the comma is the decimal mark.
    semicolons: bool,
}

impl DecimalMark {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, separator: u8) -> Self {
        let mut mark = Self { point_seen: false, comma_seen: false, semicolons: separator == b';' };
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let Readings { with_point, with_comma } = Readings::of(cell);
            mark.point_seen |= with_point.is_some() && with_comma.is_none();
            mark.comma_seen |= with_comma.is_some() && with_point.is_none();
        }
        mark
    }

    pub fn parse(self, cell: &str) -> Result<f64, String> {
        let Readings { with_point, with_comma } = Readings::of(cell);
        match (with_point, with_comma) {
            (None, None) => Err(format!("{cell:?} is not a number")),
            (Some(value), None) | (None, Some(value)) => Ok(value),
            (Some(point), Some(comma)) if point == comma || self.is_surely_point(cell) => Ok(point),
            (Some(_), Some(comma)) if self.is_surely_comma(cell) => Ok(comma),
            (Some(point), Some(comma)) => Err(format!(
                "{cell:?} could mean {point} or {comma}; write it without a thousands mark, or with four decimals"
            )),
        }
    }

    /// For a cell such as `1.500` or `1,500`.
    fn is_surely_point(self, cell: &str) -> bool {
        !self.comma_seen && (self.point_seen || (!self.semicolons && cell.contains('.')))
    }

    /// Taking a point for a thousands mark needs both kinds of evidence.
    fn is_surely_comma(self, cell: &str) -> bool {
        let evidence =
            if cell.contains('.') { self.comma_seen && self.semicolons } else { self.comma_seen || self.semicolons };
        evidence && !self.point_seen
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
    let plain = cell.chars().map(|letter| match letter {
        '−' | '–' => '-',
        '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => ' ',
        other => other,
    });
    plain.collect::<String>().trim().into()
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
        let tables: [(&[&str], u8, _, _); 8] = [
            (&[], b',', Some(1.5), None),
            (&[], b';', None, Some(1.5)),
            (&["0.25"], b',', Some(1.5), Some(1500.0)),
            (&["0.25"], b';', Some(1.5), Some(1500.0)),
            (&["0,25"], b',', None, Some(1.5)),
            (&["0,25"], b';', Some(1500.0), Some(1.5)),
            (&["0.25", "0,25"], b',', None, None),
            (&["0.25", "0,25"], b';', None, None),
        ];
        for (others, separator, with_point, with_comma) in tables {
            let mark = DecimalMark::of(others.iter().copied(), separator);
            assert_eq!((mark.parse("1.500").ok(), mark.parse("1,500").ok()), (with_point, with_comma), "{mark:?}");
            assert_eq!(mark.parse("−12 345,5"), Ok(-12345.5));
        }
    }
}
