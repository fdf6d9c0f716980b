//! The optimisers and their parts.

mod checklist;
mod handlers;
mod hard_problems;
mod memetic_quality;
mod operators;
mod stopping;
