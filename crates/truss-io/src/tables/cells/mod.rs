//! Sheets of cells, from text and from workbooks, and the numbers and words in them. Nothing here knows of trusses.

mod delimited;
mod files;
pub(super) mod formula;
mod number;
mod packed;
mod record;
mod sheet;
mod words;
pub(super) mod workbook;

pub use files::has_extension;
pub(crate) use files::{TEXT_EXTENSIONS, read_sheet, stem, table_files};
pub(crate) use number::{DecimalMark, is_numeric, split_unit};
pub(crate) use record::{Cell, CellKind, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Record, too_many_cells};
pub(crate) use sheet::{Body, Sheet};
pub(crate) use words::{is_among, is_ditto, loose, means_all, plain, whole_number, words, yes_or_no};
pub(crate) use workbook::is_exported;
