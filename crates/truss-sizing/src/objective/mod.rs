//! What a search minimises. Each objective is one module that gives the rates of an [`Objective`].

mod mass;
mod rates;

pub(crate) use mass::mass;
pub(crate) use rates::Objective;
