#![doc = include_str!("../README.md")]

// `solver` is the public face, and `stored` its serialised form. `state` gives turns to the searches as `allocation`
// directs. A turn is a generation of `evolution`, an `annealing`, or a `descent` from one of the `starts` that runs the
// methods in `discrete` and then `smooth`. `consensus` compares their results, and `effort` says when they suffice.
// A problem whose variables are `linked` has a search of its own, which is built from the same methods.
mod allocation;
mod annealing;
mod basis;
mod consensus;
mod descent;
mod discrete;
mod effort;
mod evaluation;
mod evolution;
mod finite_differences;
mod interval;
mod linked;
mod next_step;
mod profile;
mod settings;
mod smooth;
mod solver;
mod starts;
mod state;
mod stored;
mod variables;
mod vector;

pub use ga_core::{
    Agreement, Basis, Error, Evaluation, FnProblem, Optimizer, Outcome, Problem, Progress, Request, Sensitivities,
    Solution, Space, Stop, StopReason, Subject, Variable,
};
pub use solver::{Memetic, minimize};
