//! The local methods, from which other searches can be built.
//!
//! | Method | Moves | Needs |
//! | --- | --- | --- |
//! | [`Sqp`] | Real variables | Sensitivities |
//! | [`discrete::ModelSearch`] | Discrete variables, by solving a separable model | Sensitivities |
//! | `Annealing` | Discrete variables, by walking on such a model | Dozens of sensitivities |
//! | [`Descent`] | Both, by the first two in turn | Only values, from which it can take finite differences |
//!
//! None of them calls the problem. Each says what it wants next, and is given the answer, so it can be serialised
//! between any two steps. They work on [genes](ga_core::Variable), not on values.

mod annealing;
mod coordinates;
mod descent;
pub mod discrete;
mod extension;
mod finite_differences;
mod linearization;
mod next_step;
mod separable;
mod sqp;
pub mod tuning;

pub(crate) use annealing::{Annealing, Change};
pub use coordinates::{Coordinates, Scaling};
pub use descent::{Descent, Plan};
pub use extension::{Extension, RowsOnly};
pub use next_step::NextStep;
pub use separable::MoveLimits;
pub use sqp::Sqp;
