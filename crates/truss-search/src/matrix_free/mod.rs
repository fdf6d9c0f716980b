//! Local search for a structure with too many sizes for a matrix of derivatives. Its problem offers products with that
//! matrix, each at the cost of one solve for each load case.
//!
//! Each round builds a `model`, and works on its augmented Lagrangian. One product weighs all limits into a price for
//! each variable. Each variable then moves by itself, exactly in the limits that it is the capacity of. A second
//! product gives what the moves did to all demands. Real variables do so in `stepping`, and lists in `annealing`.

mod annealing;
mod model;
mod search;
mod stepping;
mod subproblem;
#[cfg(test)]
mod testing;
mod tuning;

pub(crate) use search::MatrixFree;
