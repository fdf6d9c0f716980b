//! The design variables. Each kind is one module, and one field of [`Variables`].
//!
//! Only this folder knows the order of the variables. Limits take their derivatives from it, so a new kind adds its
//! columns here and changes no limit that it does not touch.

mod all;
mod candidate;
mod cap;
mod gradients;
mod links;
mod presence;
mod rigidity;
mod shape;
mod size;

pub(crate) use all::Variables;
pub(crate) use candidate::Candidate;
pub(crate) use cap::Cap;
pub(crate) use rigidity::GROWTH_OF_RIGIDITY;
pub(crate) use shape::{Move, ShapeVariable, moved_points, values_as_drawn};
pub(crate) use size::parse_size;
