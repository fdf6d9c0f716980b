#![doc = include_str!("../README.md")]

mod benchmark;
mod cec2006;
mod engineering;
mod formula;
pub mod generate;
mod published;

pub use benchmark::{Benchmark, Error, Protocol, Suite};
pub use published::Published;
