//! Local search over the real variables.

mod coordinates;
mod dual;
mod linearization;
mod quadratic;
mod separable;
mod sqp;
mod trend;

pub(crate) use coordinates::{Coordinates, Scaling};
pub(crate) use separable::{Separable, adapted_move_limit};
pub(crate) use sqp::{Derivatives, Sqp};
pub(crate) use trend::Trend;
