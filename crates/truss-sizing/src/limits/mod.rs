//! The limits that a design must meet. Each kind is one module in `kinds/`, and one line of `KINDS` there.

mod all;
mod blends;
mod demand;
mod demands;
mod kinds;
mod large_displacements;
mod limit;
mod linearization;
mod rounding;
mod trial;

pub(crate) use all::Limits;
pub(crate) use demands::Demands;
pub(crate) use kinds::{compression_not_covered, report_buckling};
pub(crate) use large_displacements::verify_with_large_displacements;
pub(crate) use trial::Trial;
