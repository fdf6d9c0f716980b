//! What a structure's analyses cost, and the rules that end a search with links.

pub(crate) mod tuning;
mod work;

pub(crate) use work::{count_couplings, count_relaxation, count_sensitivities};
