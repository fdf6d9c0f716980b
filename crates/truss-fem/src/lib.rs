#![doc = include_str!("../README.md")]

mod analysis;
mod assembly;
mod axis;
mod element;
mod error;
#[cfg(test)]
mod fixtures;
mod linear;
mod model;
mod parallel;
mod sensitivity;
mod slices;

pub use analysis::{
    Analyzer, Buckling, Imperfection, LargeDisplacements, Modes, Response, Solution, Solver, out_of_plane,
};
pub use assembly::Truss;
pub use axis::Axis;
pub use element::{Beam, Diagram, End, Forces, Inertia, Material};
pub use error::Error;
pub use model::{LoadCase, Loading, TrussBuilder};
pub use nalgebra_sparse;
pub use parallel::offer_thread;
pub use sensitivity::{Grouping, Motions, Quantity, Watched};
