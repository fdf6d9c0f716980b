//! The mechanics of one member: the [`Bar`] that every member is, and the [`Flexure`] that a beam adds to it.

mod bar;
mod beam;
mod bows;
mod centerline;
mod diagram;
mod flexure;
mod material;
mod vector;

pub(crate) use bar::{Bar, BarStiffness, Imposition, Reserve};
pub use beam::{Beam, End, Inertia};
pub(crate) use centerline::{Centerline, ShapeRate};
pub use diagram::{Diagram, Forces};
pub(crate) use flexure::{BeamDofs, BeamStiffness, Flexure, Local};
pub use material::Material;
pub(crate) use vector::{Block, IDENTITY, Vector, VectorDofs, across, padded};
