//! The envelope of a serialised solver, which keeps the names of release 1.0.0 so that what that wrote still opens.

mod envelope;
mod release_1_0;

pub(crate) use envelope::{Envelope, MARKER, read_any_layout};
