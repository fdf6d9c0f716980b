#![doc = include_str!("../README.md")]

mod couplings;
mod linked;
mod matrix_free;
mod sizing;
mod solver;
mod stopping;

pub use memetic::Settings;
pub use solver::{TrussSearch, minimize};
