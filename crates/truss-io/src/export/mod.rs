//! A description as tables that an import reads back to the same description.

mod cells;
mod load_cases;
mod model;
mod templates;
mod writer;

pub use cells::mark_literals;
pub use model::model_tables;
pub use templates::tables_from_csv;
