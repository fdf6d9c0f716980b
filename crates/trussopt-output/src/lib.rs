#![doc = include_str!("../README.md")]

mod atomic;
mod number;
mod table;

pub use table::Table;

// Shared with the workspace's other crates, and no part of the API.
#[doc(hidden)]
pub mod charts;
#[doc(hidden)]
pub use atomic::{UNFINISHED_PREFIX, writable_target, write_atomically, write_derived};
#[doc(hidden)]
pub use number::figure;
