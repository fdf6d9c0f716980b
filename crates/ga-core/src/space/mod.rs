//! A problem's variables and constraints, and their values at one point.

mod definition;
mod evaluation;
mod links;
mod sample;
mod variable;

pub use definition::{Space, Subject};
pub use evaluation::Evaluation;
pub use links::{Cap, Links, Role};
pub use sample::{Sample, Violation};
pub use variable::Variable;
pub(crate) use variable::{Kind, confine, finite};
