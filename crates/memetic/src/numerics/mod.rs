//! The arithmetic that the searches share. Every sum has one order, so results are the same on every processor.

mod basis;
mod interval;
mod quadratic;
mod schedule;
mod vector;

pub use basis::PerBasis;
pub use interval::Interval;
pub(crate) use quadratic::{Curvature, Failure, Minimum, QuadraticProgramme, USUAL_TOLERANCE};
pub use schedule::Schedule;
pub use vector::{add_scaled, argmin, confine, dot, normal_or_one};
pub(crate) use vector::{cholesky, diagonal_matrix, max_norm, norm, scale};
