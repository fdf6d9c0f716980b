#![doc = include_str!("../README.md")]

mod atomic;
pub mod charts;
mod number;
pub mod scene;
mod table;

pub use atomic::{writable_target, write_atomically};
pub use number::{figure, percent};
pub use scene::Scene;
pub use table::{Audience, Cell, Column, Style, Table, WorkbookError, to_workbook};
