//! Equilibrium in the displaced position, which finds the snap-through that a linear analysis cannot.

mod cases;
mod path;
mod state;

pub(crate) use cases::End;
pub use cases::{Imperfection, LargeDisplacements};
pub(crate) use path::Path;
pub(crate) use state::{LoadedTruss, Position, State};
