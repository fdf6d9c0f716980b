//! The `trussopt` program, which reads the arguments, calls the library, and prints. It is a module of the library so
//! that the Python package holds the same program.

mod arguments;
mod example;
mod exchange;
mod failure;
mod interrupt;
mod new;
mod output;
mod program;
mod progress;
mod sizing;

pub use program::run;
