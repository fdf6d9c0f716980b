//! A row of cells, and the limits on their number.

use unicode_normalization::UnicodeNormalization;

pub(crate) const MOST_ROWS: usize = 1_000_000;
pub(crate) const MOST_COLUMNS: usize = 2_000;
/// The limit on the cells of one file, counting the empty ones between them.
pub(crate) const MOST_CELLS: usize = 10_000_000;

/// A row that is not blank. It ends with its last cell that is not empty.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub line: usize,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cell {
    pub text: String,
    pub kind: CellKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum CellKind {
    /// Text as it was typed, which may spell a number.
    #[default]
    Typed,
    /// A workbook's own number, which no decimal mark can put in doubt.
    Number(f64),
    /// Marked by an apostrophe as a name, to be taken exactly as it stands.
    Literal,
    /// A spreadsheet's error, or a formula that was never calculated.
    Error,
}

impl Record {
    /// `None` if every cell is empty.
    pub fn new(line: usize, mut cells: Vec<Cell>) -> Option<Self> {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { line, cells })
    }

    /// The cell at `position`, unless it is empty.
    pub fn cell(&self, position: usize) -> Option<&Cell> {
        self.cells.get(position).filter(|cell| !cell.is_empty())
    }

    pub fn text(&self, position: usize) -> &str {
        self.cell(position).map_or("", |cell| &cell.text)
    }

    pub fn filled(&self) -> impl Iterator<Item = (usize, &Cell)> {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty())
    }
}

impl Cell {
    pub fn typed(text: &str) -> Self {
        let text =
            text.trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}'));
        if let Some(literal) = text.strip_prefix('\'') {
            // A closing apostrophe keeps the spaces at the end.
            return Self { text: literal.strip_suffix('\'').unwrap_or(literal).into(), kind: CellKind::Literal };
        }
        let is_error = text.starts_with('#') && (text == "#N/A" || text.ends_with(['!', '?']));
        let text = if text.is_ascii() { text.into() } else { text.nfc().collect() };
        Self { text, kind: if is_error { CellKind::Error } else { CellKind::Typed } }
    }

    pub fn number(value: f64) -> Self {
        Self { text: value.to_string(), kind: CellKind::Number(value) }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty() && self.kind != CellKind::Literal
    }
}

pub(crate) fn too_many_cells() -> String {
    format!("has more cells than the limit of {MOST_CELLS}")
}
