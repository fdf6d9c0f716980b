//! Finds a sheet's header and matches its headings to the columns of a [`Kind`], which makes it a [`Table`].

mod bare_columns;
pub(super) mod body;
mod column;
pub(super) mod header;
mod headerless;
mod heading;
mod kind;
mod matching;
mod table;

pub(crate) use bare_columns::Columns;
pub(crate) use body::is_total_word;
pub(crate) use column::{Column, Content};
pub(crate) use header::{KnownNames, TableMapping};
pub(crate) use headerless::choose_header;
pub(crate) use heading::{Heading, NamedUnit, Vocabulary};
pub(crate) use kind::Kind;
pub(crate) use matching::{MappedColumn, counts_rows, match_headings};
pub(crate) use table::Table;
