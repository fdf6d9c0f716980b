//! Pictures as plain data, and their renderers: a [`Scene`] of a whole truss, and a [`JointDetail`] of one joint.

mod diagrams;
mod joint;
mod page;
mod parts;
mod supports;
mod svg;
mod viewer;

pub use joint::{Brace, JointDetail};
pub use parts::{Arrow, Diagram, Displacements, LegendEntry, Member, Node, Scene, Support, SupportKind};
