//! The units of columns whose headings name none.

mod hints;
mod unitless;

pub(crate) use hints::{mentions_fahrenheit, take_units_from_cells, take_units_from_titles};
pub(crate) use unitless::{STRENGTHS, assumed_unit, distinct, only_one, settle_properties};
