//! What is analysed: the nodes and their dofs, the members, the supports and the loads.

mod builder;
mod dof_map;
mod geometry;
mod loading;
mod loads;
mod supports;

pub(crate) use builder::MOST_TENSION_ONLY;
pub use builder::TrussBuilder;
pub(crate) use geometry::{Geometry, Sections, Stiffnesses};
pub(crate) use loading::Spread;
pub use loading::{LoadCase, Loading};
pub(crate) use loads::{CaseLoads, Imposed, Loads};
pub(crate) use supports::{Inclines, Spring};
