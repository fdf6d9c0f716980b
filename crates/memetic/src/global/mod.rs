//! The searches of the whole space. Each goes a batch at a time, and ends with a point for a descent to start from.

mod covariance;
mod evolution;
mod sweep;
mod trend;

pub(crate) use covariance::{Adaptation, Restarts};
pub(crate) use evolution::Evolution;
pub(crate) use sweep::Sweep;
pub(crate) use trend::Trend;
