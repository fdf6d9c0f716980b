//! Cells that list names, or say `all`.

use super::row::Row;
use crate::description::Id;
use crate::tables::cells::{CellKind, is_among, plain};

pub(crate) const ALL: &str = "all every todos todas alle tous toutes";

pub(crate) fn means_all(text: &str) -> bool {
    is_among(&plain(text), ALL)
}

pub(crate) fn unless_all(row: &mut Row<'_>, field: &str) -> Option<Vec<Id>> {
    let is_all = row.cell(field).is_some_and(|cell| cell.kind == CellKind::Typed && means_all(&cell.text));
    row.list(field).filter(|_| !is_all)
}
