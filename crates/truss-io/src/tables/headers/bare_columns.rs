//! The columns of a table that has no header, from whose cells its kind may tell their fields.

use crate::tables::cells::{Cell, Record, is_numeric, whole_number};

/// Infers the fields of a table that has no header from its cells, if only one reading makes sense.
pub(crate) type InferFields = fn(&Columns<'_>) -> Option<&'static [&'static str]>;

/// The cells of a table, all of whose rows have as many.
pub(crate) struct Columns<'a> {
    pub rows: &'a [Record],
    /// The dimension of the truss, or 2 until the nodes have been opened.
    pub dimension: usize,
}

impl Columns<'_> {
    pub fn count(&self) -> usize {
        self.rows[0].cells.len()
    }

    pub fn all(&self, column: usize, test: impl Fn(&Cell) -> bool) -> bool {
        self.rows.iter().all(|row| test(&row.cells[column]))
    }

    pub fn are_numbers_from(&self, first: usize) -> bool {
        (first..self.count()).all(|column| self.all(column, is_numeric))
    }

    pub fn is_words(&self, column: usize) -> bool {
        self.all(column, |cell| !is_numeric(cell))
    }

    pub fn is_within(&self, column: usize, range: std::ops::RangeInclusive<i64>) -> bool {
        self.all(column, |cell| whole_number(&cell.text).is_some_and(|number| range.contains(&number)))
    }

    /// Whether the first column counts the rows, from 0 or 1.
    pub fn starts_with_count(&self) -> bool {
        let counts_from =
            |first| self.rows.iter().zip(first..).all(|(row, count)| whole_number(row.text(0)) == Some(count));
        counts_from(0) || counts_from(1)
    }

    /// Whether the first column cannot be ids: a number in it is not whole, or comes twice.
    pub fn starts_without_ids(&self) -> bool {
        let mut seen = std::collections::HashSet::new();
        !self.rows.iter().all(|row| whole_number(row.text(0)).is_some_and(|number| seen.insert(number)))
    }
}
