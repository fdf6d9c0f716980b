//! The syntaxes of a model file. Each is one module that reads and writes a description.

mod format;
mod json;
mod outline;
mod records;
mod ron;
mod tokens;

pub use format::Format;
pub(crate) use format::parse;
