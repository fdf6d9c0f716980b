//! One design of a model: its results, its verdict, and the sized model that is written for it.

mod analysis;
mod built;
mod definition;
mod linearity;
mod remainder;
mod verdict;
mod warnings;

pub(crate) use analysis::{failure, geometry};
pub use definition::Design;
