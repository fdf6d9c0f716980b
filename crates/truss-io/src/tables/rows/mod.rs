//! Reads the rows of a table as names, numbers and flags, and notes each entry's line.

mod reader;
mod row;
mod spelling;

pub(crate) use reader::{Name, NamedRows, Reader};
pub use row::Located;
pub(crate) use row::{Row, as_names, id_in, read_rows};
pub(crate) use spelling::Spellings;
