//! Local search over the real variables.

mod chart;
mod linear;
mod quadratic;
mod separable;
mod sqp;
mod wall;

pub(crate) use chart::{Chart, Scaling};
pub(crate) use separable::Separable;
pub(crate) use sqp::Sqp;
