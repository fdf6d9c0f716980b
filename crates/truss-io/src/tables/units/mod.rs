//! The units of columns whose headings name none.

mod hints;
pub(super) mod unitless;

pub(crate) use hints::{mentions_fahrenheit, take_units_from_cells, take_units_from_titles};
pub(crate) use unitless::{STRENGTHS, distinct, only_one};
