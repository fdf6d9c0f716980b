//! The verification of a design with equilibrium in its displaced position, and with its code's imperfections.
//!
//! Every final design gets it. It is also a limit, for a second search after a best design has failed it.

mod imperfections;
mod limit;
mod paths;
mod report;

pub(crate) use report::verify_to_second_order;
