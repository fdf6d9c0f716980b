//! A multifrontal Cholesky factorisation, for large matrices.
//!
//! A *front* is a set of equations that are eliminated together in one dense matrix, by faer's kernels. What remains of
//! that matrix is added to its parent's. Separate branches of this tree run on separate threads. Each sum has a fixed
//! order, so the result is the same on any number of them.

mod factorization;
mod fronts;
mod panel;
mod substitution;
mod tree;

pub(crate) use fronts::Fronts;
pub(crate) use substitution::LANES;
pub(crate) use tree::Elimination;
