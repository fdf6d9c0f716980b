#![doc = include_str!("../README.md")]

mod global;
pub mod local;
mod migrate;
pub mod numerics;
pub mod portfolio;
pub mod problem;
mod settings;
mod solver;
pub mod stored;

pub use ga_core::{
    Agreement, Basis, Error, Evaluation, FnProblem, Optimizer, Outcome, Problem, Progress, Request, Sensitivities,
    Solution, Space, Stop, StopReason, Subject, Variable,
};
pub use settings::Settings;
pub use solver::{Memetic, minimize};
