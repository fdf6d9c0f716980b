//! The table type, and a renderer for each format.

mod cell;
mod columns;
mod csv;
mod text;
mod workbook;

pub use cell::{Cell, Style};
pub use columns::{Audience, Column, Table};
pub use workbook::{WorkbookError, to_workbook};
