#![doc = include_str!("../README.md")]

mod descent;
mod discrete;
mod evolution;
mod ledger;
mod probe;
mod smooth;
mod solver;
mod vector;

pub use ga_core::{
    Error, Evaluation, FnProblem, Optimizer, Outcome, Problem, Request, Space, Stop, StopReason, Variable,
};
pub use solver::{Memetic, minimize};
