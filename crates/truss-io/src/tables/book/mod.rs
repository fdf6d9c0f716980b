//! The tables of one import together: which sheet is of which kind, and the description that they make.

mod catalogs;
mod degrees;
mod grouping;
mod model;
mod model_units;
mod opening;
mod pages;
mod references;
mod unknown;

pub use catalogs::read_sections;
pub(crate) use model::read_book;
pub(crate) use pages::Book;
