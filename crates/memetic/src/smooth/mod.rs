//! Local search over the real variables.

mod coordinates;
mod dual;
mod linearization;
mod quadratic;
mod separable;
mod sqp;

pub(crate) use coordinates::{Coordinates, Scaling};
pub(crate) use separable::Separable;
pub(crate) use sqp::Sqp;
