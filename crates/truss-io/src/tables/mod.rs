//! Tables as people keep them. Each folder builds on those before it:
//!
//! 1. `cells` reads a file as sheets of cells.
//! 2. `headers` finds a sheet's header, and the field that each heading names.
//! 3. `units` settles the units that the headings leave out.
//! 4. `rows` reads the cells of a row by their fields.
//! 5. `kinds` has the columns of each kind of table, and makes entries of its rows.
//! 6. `book` gives each sheet of an import its kind, and puts the description together.

mod book;
mod cells;
mod headers;
mod kinds;
mod rows;
mod units;

pub use book::read_sections;
pub(crate) use book::{Book, read_book};
pub use cells::has_extension;
pub(crate) use cells::{
    Body, Cell, CellKind, Record, Sheet, is_ditto, is_exported, loose, means_all, stem, table_files, whole_number,
};
pub(crate) use headers::{Kind, is_total_word};
pub(crate) use kinds::loads::names_a_load;
pub(crate) use kinds::registry::names_table;
pub use rows::Located;
