//! A table of sections, as a user or a publisher lays it out.

mod columns;
mod radius;
mod rows;
mod shape;
mod units;

pub(crate) use columns::KIND;
pub(crate) use rows::{Context, read};
