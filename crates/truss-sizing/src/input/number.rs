//! Numbers as spreadsheets write them: with a decimal point or comma, and perhaps marks between thousands.

/// What the unambiguous numbers of a table show its decimal mark to be.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
    /// Semicolons part the columns where the comma is the decimal mark.
    semicolons: bool,
}

fn bare(cell: &str) -> String {
    let signed = cell.chars().map(|letter| if matches!(letter, '−' | '–') { '-' } else { letter });
    signed.collect::<String>().replace(['\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'], " ").trim().into()
}

/// Whether `whole` is digits in threes, parted by `mark`.
fn is_grouped(whole: &str, mark: char) -> bool {
    let mut groups = whole.trim_start_matches(['-', '+']).split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first =
        groups.next().is_some_and(|group| (1..=3).contains(&group.len()) && digits(group) && !group.starts_with('0'));
    first && whole.contains(mark) && groups.all(|group| group.len() == 3 && digits(group))
}

fn read(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let (whole, fraction) = text.split_at(text.find(decimal).unwrap_or(text.len()));
    let whole = match [thousands, ' '].into_iter().find(|&mark| whole.contains(mark)) {
        Some(mark) => is_grouped(whole, mark).then(|| whole.replace(mark, ""))?,
        None => whole.into(),
    };
    (whole + &fraction.replacen(decimal, ".", 1)).parse().ok().filter(|value: &f64| value.is_finite())
}

/// The value with a decimal point, and the value with a decimal comma.
fn readings(cell: &str) -> (Option<f64>, Option<f64>) {
    let text = bare(cell);
    (read(&text, '.', ','), read(&text, ',', '.'))
}

impl Marks {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, separator: u8) -> Self {
        let mut marks = Self { semicolons: separator == b';', ..Self::default() };
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let (point, comma) = readings(cell);
            marks.point |= point.is_some() && comma.is_none();
            marks.comma |= comma.is_some() && point.is_none();
        }
        marks
    }

    pub fn parse(self, cell: &str) -> Result<f64, String> {
        match readings(cell) {
            (None, None) => Err(format!("{cell:?} is not a number")),
            (Some(value), None) | (None, Some(value)) => Ok(value),
            (Some(point), Some(comma)) if point == comma => Ok(point),
            (Some(point), Some(comma)) => match (self.point, self.comma, self.semicolons, cell.contains('.')) {
                (true, false, _, _) | (false, false, false, true) => Ok(point),
                (false, true, _, false) | (false, true, true, true) | (false, false, true, false) => Ok(comma),
                _ => Err(format!(
                    "{cell:?} could mean {point} or {comma}; write it without a thousands mark, or with four decimals"
                )),
            },
        }
    }
}
