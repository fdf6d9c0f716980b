//! The mechanics of one member. The rest of the crate reaches it through [`Element`].

mod bar;
mod centerline;
mod interface;
mod material;
mod vector;

pub(crate) use bar::Bar;
pub(crate) use centerline::{Centerline, ShapeRate};
pub(crate) use interface::{Element, Imposition, Reserve, StiffnessMatrix};
pub use material::Material;
pub(crate) use vector::{Block, IDENTITY, Vector, VectorDofs, across, padded};

/// The element of every member. With a second kind of element, this becomes an enum of them.
pub(crate) type Member = Bar;
pub(crate) type Stiffness = <Member as Element>::Stiffness;
