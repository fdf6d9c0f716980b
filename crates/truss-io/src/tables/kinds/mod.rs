//! One module for each kind of table, which lists its columns and reads its rows. `registry` lists the kinds.

pub(super) mod actions;
pub(super) mod axes;
pub(super) mod combinations;
pub(super) mod grades;
pub(super) mod groups;
pub(super) mod limits;
pub(super) mod loads;
pub(super) mod materials;
pub(super) mod members;
pub(super) mod nodes;
pub(super) mod registry;
mod restraint_columns;
pub(super) mod results;
pub(super) mod sections;
pub(super) mod settings;
pub(super) mod shared_columns;
pub(super) mod supports;
pub(super) mod variables;
