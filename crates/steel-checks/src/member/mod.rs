//! What the checks need to know of a member besides its section: its lengths, its ends and its forces.

mod axes;
mod buckling;
mod connection;
mod diagram;
mod forces;
mod lengths;

pub(crate) use axes::{Axes, Envelope, HOGGING, SAGGING, greater};
pub(crate) use buckling::{Flexure, MODULUS_OVER_SHEAR_MODULUS, Strut};
pub(crate) use connection::THREADED_SHARE;
pub use connection::{ConnectedPart, Connection, Detailing};
pub use diagram::{BeamForces, MomentDiagram};
pub use forces::{BySide, MemberForces, Side};
pub use lengths::{FlangeSide, InPlane, Lengths};
