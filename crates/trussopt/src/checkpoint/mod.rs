//! Saved runs.
//!
//! A saved run has a stable part, which every later release reads, and a [`PrivateState`], which only the build that
//! wrote it reads. Without that, a fresh solver goes on from the run's best point. Checkpoints and the Python package's
//! pickles both work so. `docs/formats.md` describes the files.

mod body;
mod file;
mod migrate;
mod private;
mod record;
mod resume;

pub(crate) use file::CheckpointFile;
pub use private::{PrivateState, to_cbor};

pub use crate::run::seed_to_go_on;
