//! Statics, slack members, natural modes, buckling and large displacements.

mod along_members;
mod analyzer;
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
pub use buckling::Buckling;
pub use large_displacements::{Imperfection, LargeDisplacements};
pub use modal::Modes;
pub use response::Response;
pub(crate) use results::Lean;
pub(crate) use solution::Analysis;
pub use solution::Solution;
