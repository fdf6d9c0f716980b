//! Tables saved from a spreadsheet.

mod column;
mod folder;
mod loads;
mod model;
mod number;
mod reader;
mod row;
mod sections;
mod table;

pub(crate) use model::read_folder;
pub use row::Located;
pub use sections::read_sections;
