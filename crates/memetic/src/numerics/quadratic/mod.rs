//! A dense convex quadratic programme, by the dual active-set method of Goldfarb and Idnani (1983).
//!
//! It starts from the unconstrained minimum and enforces the most violated limit, again and again, dropping any
//! active limit whose multiplier would turn negative.
//!
//! Most programmes here have tens of variables and take microseconds, and their solutions must lie on their limits
//! to the last digits. An interior-point crate gives neither.

mod factors;
mod programme;

pub(crate) use factors::Curvature;
pub(crate) use programme::{Failure, Minimum, QuadraticProgramme, USUAL_TOLERANCE};
