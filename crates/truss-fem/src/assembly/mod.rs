//! From a model's elements to matrices and their factors, and the [`Truss`] that has been proved stable.

pub(crate) mod compiled;
mod sparse;
mod stability;
mod structure;
mod truss;

pub(crate) use stability::largest_motion;
pub(crate) use structure::Structure;
pub use truss::Truss;
