//! Eigenvalue problems of a truss: `lanczos` is the method, and `shifted` the problem that frequencies and buckling
//! both give it.
//!
//! No search starts from the modes of an earlier design. Its last digits would then depend on what had been analysed
//! before, and a resumed run would part from an unbroken one.

mod indefinite;
pub(crate) mod lanczos;
pub(crate) mod shifted;
