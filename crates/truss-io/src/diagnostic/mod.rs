//! What is wrong or doubtful in the input, and where.
//!
//! A reader or a validator gives a [`Log`] a [`Place`] and a [`Message`], which together make a [`Fault`]. [`Places`]
//! remembers where each entry of a description came from, for the faults that are found after reading.

mod fault;
mod log;
mod message;
mod place;
mod places;
mod suggestion;

pub use fault::{Error, Fault, printable};
pub use log::Log;
pub use message::Message;
pub use place::Place;
pub use places::{Part, Places};
pub(crate) use suggestion::nearest;
pub use suggestion::{listed, suggestion};
