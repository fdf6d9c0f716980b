//! Local search for thousands of variables: linearised limits, a diagonal Hessian and a move limit for each variable.
//!
//! There is no line search. Every step that can be evaluated is taken, and the move limits shrink until it ends.

mod dual;
mod move_limits;
mod search;
mod tuning;

pub use move_limits::MoveLimits;
pub(crate) use search::Separable;
