//! What is known of a kind of table, such as that of nodes, before any file is read.

use super::bare_columns::InferFields;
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
    pub identifying_fields: &'static [&'static [&'static str]],
    /// Whether no model could be made if it had only a header.
    pub needs_rows: bool,
    pub infer_fields: InferFields,
    /// Takes from the positions of the unknown columns those that it can explain, and adopts or passes over them.
    pub adopt_columns: fn(&mut Table, &mut Vec<usize>),
}

impl Kind {
    /// The defaults of a kind.
    pub const PLAIN: Self = Self {
        name: "",
        names: "",
        help: "",
        columns: &[],
        identifying_fields: &[],
        needs_rows: false,
        infer_fields: |_| None,
        adopt_columns: |_, _| (),
    };

    pub fn is_called(&self, word: &str) -> bool {
        self.name.replace('_', "") == word || is_among(word, self.names)
    }
}
