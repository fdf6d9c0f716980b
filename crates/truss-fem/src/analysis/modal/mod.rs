//! Natural modes.

mod modes;
mod search;

pub use modes::Modes;
