//! What the searches ask about a problem's variables and its evaluated points.

mod evaluation;
mod pass_fail;
mod variables;

pub use evaluation::{Score, keep_best};
pub(crate) use evaluation::{constraints_of, excess_of, value_of};
pub(crate) use pass_fail::PassFail;
pub(crate) use variables::{
    LOOSE, free_variables, genes_near, has_ordered_choices, is_wider_than, magnitude, size_of, snapped, working_range,
};
pub use variables::{is_always_positive, is_discrete, values_of};
