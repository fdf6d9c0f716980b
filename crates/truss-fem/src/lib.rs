#![doc = include_str!("../README.md")]

mod analyzer;
mod axial_loads;
mod axis;
mod batch;
mod buckling;
mod builder;
mod eigen;
mod error;
mod factor;
#[cfg(test)]
mod fixtures;
mod geometry;
mod gradient;
mod grouping;
mod influence;
mod kernel;
mod lanes;
mod large_displacements;
mod loading;
mod loads;
mod matrices;
mod modal;
mod motions;
mod multifrontal;
mod ordering;
pub mod out_of_plane;
mod parallel;
mod pattern;
mod plan;
mod response;
mod results;
mod shape_gradient;
mod slack;
mod sparse;
mod stability;
mod statics;
mod structure;
mod supports;
mod tangent;
mod truss;
mod vector;

pub use analyzer::{Analyzer, Solution};
pub use axial_loads::AxialLoads;
pub use axis::Axis;
pub use buckling::Buckling;
pub use builder::{Material, TrussBuilder};
pub use error::Error;
pub use factor::Solver;
pub use gradient::Quantity;
pub use grouping::Grouping;
#[doc(hidden)]
pub use influence::Watched;
pub use large_displacements::LargeDisplacements;
pub use loading::{LoadCase, Loading};
pub use modal::Modes;
pub use motions::Motions;
pub use nalgebra_sparse;
#[doc(hidden)]
pub use parallel::offer_thread;
pub use response::Response;
pub use truss::Truss;
