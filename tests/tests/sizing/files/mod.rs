//! Reading tables, workbooks and drawings, and writing them.

mod action_tables;
mod assumptions;
mod drawings;
mod exporting;
pub mod folder;
mod layouts;
mod misreads;
mod mutation;
mod no_guess;
mod section_tables;
mod spreadsheets;
mod workbooks;
