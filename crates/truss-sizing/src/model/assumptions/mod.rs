//! What a model's results rest on, in sentences.

mod sections;
mod sentences;

pub(crate) use sentences::{all, to_store};
