#![doc = include_str!("../README.md")]

// `solver` is the public face, and `stored` its serialised form. `state` gives turns to each `search` as `allocation`
// directs. A turn is a batch of one of the `explorers` (`evolution`, `covariance`, `sweep` and the trend in `smooth`), an
// `annealing`, or a `descent` from one of the `starts` that runs the methods in `discrete` and then `smooth`.
// Where the sensitivities are implicit, a descent is `matrix_free`.
// `consensus` compares their results, and `effort` says when they suffice.
// A problem whose variables are `linked` has a search of its own, which is built from the same methods.
mod allocation;
mod annealing;
mod basis;
mod consensus;
mod covariance;
mod descent;
mod discrete;
mod effort;
mod elite;
mod evaluation;
mod evolution;
mod explorers;
mod finite_differences;
mod interval;
mod linked;
mod matrix_free;
mod next_step;
mod pass_fail;
mod profile;
mod search;
mod settings;
mod smooth;
mod solver;
mod starts;
mod state;
mod stored;
mod sweep;
mod variables;
mod vector;

pub use ga_core::{
    Agreement, Basis, Error, Evaluation, FnProblem, Optimizer, Outcome, Problem, Progress, Request, Sensitivities,
    Solution, Space, Stop, StopReason, Subject, Variable,
};
pub use solver::{Memetic, minimize};
