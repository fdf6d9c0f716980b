//! A model as an optimisation problem.

mod definition;
mod large;
mod one_truss;
mod variants;

pub use definition::SizingProblem;
