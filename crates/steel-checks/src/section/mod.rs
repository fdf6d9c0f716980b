//! Cross-sections: their shapes, the properties that follow from those, their names and the bundled catalogues.

pub(crate) mod builder;
pub(crate) mod catalog;
pub(crate) mod definition;
pub(crate) mod designation;
pub(crate) mod flanged;
pub(crate) mod gyration;
pub(crate) mod hollow;
mod lists;
mod moments;
pub(crate) mod properties;
pub(crate) mod rolled;
pub(crate) mod shape;
pub(crate) mod wall;
