//! What the checks need to know of a member besides its section: its lengths, its ends and its forces.

mod buckling;
mod connection;
mod forces;
mod lengths;

pub(crate) use buckling::{Flexure, Strut};
pub(crate) use connection::THREADED_SHARE;
pub use connection::{ConnectedPart, Connection, Detailing};
pub use forces::{BySide, MemberForces, Side};
pub use lengths::{InPlane, Lengths};
