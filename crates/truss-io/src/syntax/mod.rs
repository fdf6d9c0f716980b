//! The syntaxes of a model file. `format` chooses between them, and `outline` finds the lines of the entries.

mod format;
mod outline;
mod records;
mod ron;
mod tokens;

pub use format::Format;
pub(crate) use format::parse;
