//! The checks of a member: plain limits, and the clauses of a design code.

pub(crate) mod beam;
pub(crate) mod builder;
pub(crate) mod member_checks;
mod stress_limits;
mod thickness;
