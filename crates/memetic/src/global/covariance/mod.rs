//! The search for rotated, rugged and non-smooth functions: the evolution strategy with covariance matrix adaptation
//! (CMA-ES; Hansen and Ostermeier, 2001), restarted with populations that grow.
//!
//! The `cmaes` crate calls the function itself and cannot be serialised, so it would not fit an ask/tell run.

mod distribution;
mod frame;
mod history;
mod lagrangian;
mod restarts;
mod search;
mod tuning;

pub(crate) use restarts::Restarts;
pub(crate) use search::Adaptation;
