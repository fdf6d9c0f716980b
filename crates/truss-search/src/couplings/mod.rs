//! Solves a model that has [couplings](ga_core::Coupling), as a truss with welded joints has.
//!
//! A coupling often lets one variable move only if several others move with it, and by many places in their lists. So the
//! model is searched as a whole, by branch and bound, and where that takes too long also a few columns at a time.

mod branching;
mod columns;
mod propose;
mod support;
mod tuning;

pub(crate) use propose::propose;
