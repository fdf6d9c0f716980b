//! The compiled kernel: block LDLᵀ and substitution, replayed from a [`Plan`] for one matrix in each SIMD lane.
//!
//! One matrix runs the same code on one scalar lane. Nothing is fused or reordered, so every instruction set
//! gives the same bits. All is inlined so that it compiles for the instruction set chosen at run time.
//!
//! `D` is the graph's block size, 2 or 3, and `r`, `c` and `k` index the rows and columns of one block.
#![expect(clippy::needless_range_loop, reason = "indices mirror the formulas, and the loops unroll")]

mod arithmetic;
mod factorization;
mod plan;
mod substitution;

pub(crate) use arithmetic::Block;
pub(crate) use factorization::factorize;
pub(crate) use plan::{EdgeBlocks, Plan};
pub(crate) use substitution::solve;
pub(super) use substitution::{solve_many, solve_one};
