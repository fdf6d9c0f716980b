#![doc = include_str!("../README.md")]

mod descent;
mod discrete;
mod evolution;
mod ledger;
mod next_step;
mod probe;
mod settings;
mod smooth;
mod solver;
mod state;
mod stored;
mod vector;

pub use ga_core::{
    Basis, Error, Evaluation, FnProblem, Optimizer, Outcome, Problem, Progress, Request, Sensitivities, Solution,
    Space, Stop, StopReason, Subject, Variable,
};
pub use solver::{Memetic, minimize};
