//! Sequential quadratic programming with a damped BFGS Hessian and an exact penalty line search.
//!
//! An iteration linearises the problem at the centre, solves a quadratic programme for a step, and searches along
//! that for a new centre.

mod bfgs;
mod line_search;
mod noise;
mod penalty;
mod projection;
mod refinement;
mod refining;
mod restoration;
mod search;
mod trial;
mod tuning;
mod wall;

pub(crate) use refinement::Derivatives;
pub use search::Sqp;
