#![doc = include_str!("../README.md")]

mod analyzer;
mod axis;
mod batch;
mod builder;
mod eigen;
mod error;
mod factor;
#[cfg(test)]
mod fixtures;
mod geometry;
mod gradient;
mod grouping;
mod kernel;
mod lanes;
mod loading;
mod loads;
mod matrices;
mod modal;
mod ordering;
mod pattern;
mod plan;
mod response;
mod results;
mod sparse;
mod stability;
mod statics;
mod structure;
mod truss;

pub use analyzer::{Analyzer, Solution};
pub use axis::Axis;
pub use builder::{Material, TrussBuilder};
pub use error::Error;
pub use factor::Solver;
pub use gradient::Quantity;
pub use grouping::Grouping;
pub use loading::{LoadCase, Loading};
pub use modal::Modes;
pub use nalgebra_sparse;
pub use response::Response;
pub use truss::Truss;
