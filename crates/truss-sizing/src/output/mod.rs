//! A design's results as tables and pictures, and its export.

mod drawing;
mod export;
mod joints;
mod tables;

pub use drawing::{Coloring, Drawing};
pub use export::Export;
pub use joints::DetailUnit;
pub use tables::Tables;
pub use truss_io::export::tables_from_csv;
