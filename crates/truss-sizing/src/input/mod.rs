//! Reading files as people save them.

pub(crate) mod import;
mod number;
pub(crate) mod outline;
pub(crate) mod parse;
pub(crate) mod table;
pub(crate) mod text;
