//! What is known of a kind of table, such as that of nodes, before any file is read.

use super::bare_columns::Reading;
use super::column::Column;
use super::table::Table;
use crate::tables::cells::is_among;

pub(crate) struct Kind {
    pub name: &'static str,
    /// Other names of its file or sheet, as plain words.
    pub names: &'static str,
    /// One line that says what goes in it.
    pub help: &'static str,
    pub columns: &'static [&'static [Column]],
    /// A sheet of another name is of this kind if it has one field from each of these lists.
    pub telltales: &'static [&'static [&'static str]],
    /// Whether no model could be made if it had only a header.
    pub needs_rows: bool,
    pub without_header: Reading,
    /// Given the headings and the positions of those not known, it adopts or passes over those that it can explain,
    /// and returns the rest.
    pub explains_columns: fn(&mut Table, &[String], Vec<usize>) -> Vec<usize>,
}

impl Kind {
    /// What most kinds have.
    pub const PLAIN: Self = Self {
        name: "",
        names: "",
        help: "",
        columns: &[],
        telltales: &[],
        needs_rows: false,
        without_header: |_| None,
        explains_columns: |_, _, strangers| strangers,
    };

    pub fn is_called(&self, word: &str) -> bool {
        self.name.replace('_', "") == word || is_among(word, self.names)
    }
}
