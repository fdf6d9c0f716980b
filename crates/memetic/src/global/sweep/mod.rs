//! Searches the whole range of one variable after another, with the others held at the best point. That solves what is
//! nearly a sum of terms in one variable each, however rugged they are, and tries every category.

mod line;
mod search;
mod tuning;

pub(crate) use search::Sweep;
