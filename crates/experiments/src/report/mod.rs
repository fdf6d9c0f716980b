//! Everything derived from a study's stored runs.

mod charts;
mod contents;
mod export;
mod findings;
mod highlights;
mod page;
mod reference;
mod rows;
mod standings;
mod tables;
mod writing;

pub use contents::Report;
pub use reference::Reference;
