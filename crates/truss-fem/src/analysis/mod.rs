//! Statics, slack members, natural modes, buckling and large displacements.

mod analyzer;
mod axial_loads;
mod batch;
mod buckling;
pub(crate) mod large_displacements;
mod modal;
pub mod out_of_plane;
mod response;
mod results;
mod shifted;
mod slack;
mod solution;
mod statics;

pub use analyzer::{Analyzer, Solver};
pub use axial_loads::AxialLoads;
pub use buckling::Buckling;
pub use large_displacements::LargeDisplacements;
pub use modal::Modes;
pub use response::Response;
pub(crate) use results::Lean;
pub(crate) use solution::Analysis;
pub use solution::Solution;
