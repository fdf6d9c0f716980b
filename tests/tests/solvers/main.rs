//! The optimisers and their parts.

mod checklist;
mod handlers;
mod memetic_quality;
mod operators;
mod stopping;
