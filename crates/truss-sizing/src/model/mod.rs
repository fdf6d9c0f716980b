//! A checked model, and what can be said of it before any design.

pub(crate) mod assumptions;
mod definition;
mod memory;
mod start;

pub(crate) use crate::check::ModelParts;
pub use definition::{Import, Model};
