//! Symmetric matrices and their factorisations. Nothing here knows of nodes or members.
//!
//! A [`Graph`] says which unknowns are coupled, a [`Pattern`] orders them once, and a [`Factor`] takes one matrix of
//! that pattern after another, by any [`Method`]. A [`Skyline`] is for matrices too small to repay a pattern.

pub(crate) mod blocks;
mod columns;
mod dissection;
mod factor;
mod graph;
pub(crate) mod lanczos;
pub(crate) mod lanes;
mod multifrontal;
mod pattern;
mod skyline;

pub(crate) use factor::Factor;
pub(crate) use graph::Graph;
pub(crate) use multifrontal::LANES as VECTORS_IN_A_PASS;
pub(crate) use pattern::{Method, NO_SLOT, Pattern};
pub(crate) use skyline::Skyline;
