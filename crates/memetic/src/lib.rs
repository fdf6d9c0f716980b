#![doc = include_str!("../README.md")]

mod basis;
mod descent;
mod discrete;
mod evaluation;
mod evolution;
mod finite_differences;
mod interval;
mod ledger;
mod next_step;
mod settings;
mod smooth;
mod solver;
mod state;
mod stored;
mod variables;
mod vector;

pub use ga_core::{
    Basis, Error, Evaluation, FnProblem, Optimizer, Outcome, Problem, Progress, Request, Sensitivities, Solution,
    Space, Stop, StopReason, Subject, Variable,
};
pub use solver::{Memetic, minimize};
