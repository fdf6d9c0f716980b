//! Tables as people keep them.
//!
//! A [`Book`] holds the sheets of a folder, a workbook or a drawing. Opening a sheet finds its header and matches the
//! headings to the columns of its [`Kind`]. Each kind's module then reads the rows, and `model` puts it all together.

mod actions;
mod axes;
mod body;
mod book;
mod catalogs;
mod column;
mod combinations;
mod degrees;
mod delimited;
mod formula;
mod grades;
mod grouping;
mod groups;
mod header;
mod headerless;
mod heading;
mod kind;
mod limits;
mod loads;
mod matching;
mod materials;
mod members;
mod model;
mod model_units;
mod nodes;
mod number;
mod opening;
mod packed;
mod reader;
mod row;
mod sections;
mod settings;
mod sheet;
mod spelling;
mod supports;
mod table;
mod unit_hints;
mod unitless;
mod unknown;
mod variables;
mod words;
mod workbook;

pub(crate) use body::is_total_word;
pub use book::has_extension;
pub(crate) use book::{Book, names_table, stem, table_files};
pub use catalogs::read_sections;
pub(crate) use kind::Kind;
pub(crate) use limits::means_all;
pub(crate) use loads::names_a_load;
pub(crate) use model::read_book;
pub use row::Located;
pub(crate) use sheet::{Body, Cell, CellKind, Record, Sheet};
pub(crate) use words::{is_ditto, loose, whole_number};
pub(crate) use workbook::is_exported;
