//! Each group's material, checks and sizes.

mod catalogs;
mod checks;
mod detailing;
mod materials;
mod sections;
mod sizes;

pub(crate) use detailing::is_laid_flat;
