//! DXF drawings. A drawing's lines become the tables of nodes and members, and the other tables stand beside it.
//!
//! The crate `dxf` is not used, since it refuses a drawing with a loosely formed section, and takes a missing
//! coordinate for 0.

mod beside;
mod entities;
mod joining;
mod layers;
mod notes;
mod scale;
mod sheets;
mod tracing;
mod writing;

pub(crate) use sheets::{blank_tables, fill_book};
pub(crate) use writing::is_exported;
pub use writing::{DrawnMember, to_dxf};
