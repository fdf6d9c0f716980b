//! The compiled solver: assembly, block LDLᵀ and substitution, for one design in each SIMD lane.
//!
//! One design runs the same code on one scalar lane. Nothing is fused or reordered, so every instruction set
//! gives the same bits. All is inlined so that it compiles for the instruction set chosen at run time.
//!
//! `D` is the truss's dimension, and `r`, `c` and `k` index the rows and columns of one `D` × `D` block.
#![expect(clippy::needless_range_loop, reason = "indices mirror the formulas, and the loops unroll")]

mod assembly;
mod block;
mod factorization;
mod substitution;

pub(crate) use factorization::{factorize, storage};
pub(crate) use substitution::solve;
