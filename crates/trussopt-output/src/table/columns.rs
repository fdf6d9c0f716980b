//! A table as plain data.

use serde::Serialize;

use super::cell::{Cell, Style};

/// Columns of typed cells under headings. Fill it by rows with [`push`](Self::push), or by columns with
/// [`add`](Self::add).
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[must_use]
pub struct Table {
    /// The name of its sheet or file.
    pub name: String,
    /// The line above its headings in a workbook.
    pub help: String,
    /// Its columns, from left to right.
    pub columns: Vec<Column>,
    /// The indices of the rows that a page shows less prominently.
    pub muted_rows: Vec<usize>,
}

/// One column of a [`Table`].
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Column {
    /// Its heading, with any unit.
    pub heading: String,
    /// How people see its cells.
    pub style: Style,
    /// Who gets it, unless everybody does.
    pub only_for: Option<Audience>,
    /// Its cells, from the top.
    pub cells: Vec<Cell>,
}

/// Who a format is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Audience {
    /// The terminal, Markdown, LaTeX and HTML, whose width is limited.
    People,
    /// CSV, workbooks and data frames.
    Programs,
}

impl Table {
    /// A table without rows whose first column is aligned left, and the rest right.
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut table = Self::default();
        for heading in headings {
            table.add(heading, Style::Exact, Vec::<Cell>::new());
        }
        table.with_text_columns(1)
    }

    /// A table without columns.
    pub fn named(name: &str, help: &str) -> Self {
        Self { name: name.into(), help: help.into(), ..Self::default() }
    }

    /// Aligns so many of the first columns left, and the rest right, with their numbers unrounded.
    pub fn with_text_columns(mut self, count: usize) -> Self {
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.style = if index < count { Style::Label } else { Style::Exact };
        }
        self
    }

    /// Adds a row, cut or padded with blanks to the number of columns.
    pub fn push(&mut self, cells: impl IntoIterator<Item = impl Into<Cell>>) {
        let mut cells = cells.into_iter();
        for column in &mut self.columns {
            column.cells.push(cells.next().map_or_else(|| "".into(), Into::into));
        }
    }

    /// Adds a column.
    pub fn add(&mut self, heading: impl Into<String>, style: Style, cells: impl IntoIterator<Item = impl Into<Cell>>) {
        let cells = cells.into_iter().map(Into::into).collect();
        self.columns.push(Column { heading: heading.into(), style, only_for: None, cells });
    }

    /// Adds a column that only one audience gets.
    pub fn add_for(
        &mut self,
        audience: Audience,
        heading: impl Into<String>,
        style: Style,
        cells: impl IntoIterator<Item = impl Into<Cell>>,
    ) {
        let cells = cells.into_iter().map(Into::into).collect();
        self.columns.push(Column { heading: heading.into(), style, only_for: Some(audience), cells });
    }

    /// The number of cells in its longest column.
    pub fn row_count(&self) -> usize {
        self.columns.iter().map(|column| column.cells.len()).max().unwrap_or(0)
    }

    /// The columns that an audience gets.
    pub fn columns_for(&self, audience: Audience) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(move |column| column.only_for.is_none_or(|only| only == audience))
    }
}

impl Column {
    /// The cell in a row, which is empty below the column's end.
    pub fn cell(&self, row: usize) -> &Cell {
        self.cells.get(row).unwrap_or(&Cell::Empty)
    }
}
