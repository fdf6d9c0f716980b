//! A design's results as tables and pictures.

mod drawing;
mod export;
mod tables;

pub use drawing::{Coloring, Drawing};
pub use export::Export;
pub use truss_io::export::{Value, tables_from_csv, to_csv, to_workbook};
