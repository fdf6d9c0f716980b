#![doc = include_str!("../README.md")]

mod analyzer;
mod builder;
mod error;
mod factor;
mod gradient;
mod kernel;
mod lanes;
mod loading;
mod modal;
mod plan;
mod response;
mod sparse;
mod stability;
mod statics;
mod truss;

pub use analyzer::{Analyzer, Solution};
pub use builder::{Material, TrussBuilder};
pub use error::Error;
pub use factor::Solver;
pub use gradient::{Grouping, Quantity};
pub use loading::{LoadCase, Loading};
pub use modal::Modes;
pub use nalgebra_sparse;
pub use response::Response;
pub use truss::{Axis, Truss};
