//! The limits that a design must meet. Each kind is one module in `kinds/`, and one line of `KINDS` there.

mod all;
mod blends;
mod demand;
mod demands;
mod kinds;
mod limit;
mod linearization;
mod rounding;
mod second_order;
mod trial;

pub(crate) use all::Limits;
pub(crate) use demands::Demands;
pub(crate) use kinds::{compression_not_covered, report_buckling};
pub(crate) use second_order::verify_to_second_order;
pub(crate) use trial::Trial;
